"""Fetching the graph and the options of a call. Each array is checked before it says how long the next is."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kahipy._errors import InputError
from kahipy._files.limits import MOST_NODES, check_size
from kahipy._graph import Graph
from kahipy._metis.caller import Argument, Caller

# Places in METIS 5.1's options. An entry of -1 asks for the default.
SEED, UFACTOR, NUMBERING = 8, 16, 17
LATEST_NUMBERING = 19  # later versions have moved it by one or two places, which 5.1 leaves unused
DEFAULT = -1
DEFAULT_UFACTOR = 200


class Request(NamedTuple):
    graph: Graph
    first_id: int
    seed: int
    ufactor: int  # the imbalance in thousandths


def fetch(caller: Caller, outputs: tuple[str, str]) -> Request:
    for name in ("nvtxs", "xadj", *outputs):
        if not caller.has(Argument[name]):
            raise InputError(f"{name} is NULL.")
    n = int(caller.read(Argument.nvtxs, 1)[0])
    if not 0 <= n <= MOST_NODES:
        raise InputError(f"nvtxs is {n}, but must be from 0 to {MOST_NODES}.{_if_narrower(caller)}")
    xadj = caller.read(Argument.xadj, n + 1)
    _check_offsets(caller, xadj)
    first_id, arcs = int(xadj[0]), int(xadj[-1] - xadj[0])
    options = [DEFAULT] * (LATEST_NUMBERING + 1)
    if caller.has(Argument.options):
        options = caller.read(Argument.options, len(options)).tolist()
    if 1 not in options[NUMBERING:] if first_id else options[NUMBERING] == 1:
        raise InputError(
            f"xadj starts with {first_id}, but METIS_OPTION_NUMBERING, options[{NUMBERING}], is "
            f"{options[NUMBERING]}. It must be 1 for ids from 1, and else 0 or -1."
        )
    ufactor = DEFAULT_UFACTOR if options[UFACTOR] == DEFAULT else options[UFACTOR]
    if arcs and not caller.has(Argument.adjncy):
        raise InputError("adjncy is NULL.")
    check_size(n, arcs // 2)
    adjncy = caller.read(Argument.adjncy, arcs)
    if arcs and not first_id <= adjncy.min() <= adjncy.max() < n + first_id:
        wrong = adjncy.min() if adjncy.min() < first_id else adjncy.max()
        raise InputError(f"adjncy holds {wrong}, but the ids go from {first_id} to {n + first_id - 1}.")
    weights = caller.read(Argument.vwgt, n) if caller.has(Argument.vwgt) else None
    if weights is not None and weights.min(initial=0) < 0:
        raise InputError(f"vwgt holds {weights.min()}, but weights must be at least 0.")
    try:
        graph = Graph.from_csr(xadj - first_id, adjncy - first_id, weights)
    except InputError as error:  # its advice is for Python
        raise type(error)(f"with ids from 0, {str(error).partition('. ')[0].rstrip('.')}.") from None
    if not graph.m and caller.real_index_bytes() not in (0, caller.index_bytes):
        # Zeros look alike in both widths, so the arrays could not tell.
        raise _other_width(caller)
    return Request(graph, first_id, 0 if options[SEED] == DEFAULT else options[SEED], ufactor)


def _check_offsets(caller: Caller, xadj: NDArray[Any]) -> None:
    if xadj[0] not in (0, 1):
        raise InputError(f"xadj must start with 0 or 1, not {xadj[0]}.{_if_narrower(caller)}")
    falls = np.flatnonzero(xadj[1:] < xadj[:-1])
    # Read in halves, every other entry of a 64-bit array is 0. A graph's last node is never alone in having
    # neighbours, unless it lists itself.
    if caller.index_bytes == 4 and not xadj[1::2].any() and (falls.size or xadj[-1]):
        raise _other_width(caller)
    if falls.size:
        raise InputError(f"xadj must not decrease, but it does after entry {falls[0]}.{_if_narrower(caller)}")


def _other_width(caller: Caller) -> InputError:
    bits = 8 * caller.index_bytes
    return InputError(
        f"the caller's indices seem to have {96 - bits} bits, and this library is for {bits}. "
        f"Use with_kahipy --index_bits={96 - bits}."
    )


def _if_narrower(caller: Caller) -> str:
    return " This library is for indices of 64 bits: are the caller's?" if caller.index_bytes == 8 else ""
