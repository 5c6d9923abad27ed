"""METIS through ctypes: its separator, applied recursively for k > 2, and its ordering.

Only the library's calls are timed: cutting out subgraphs in numpy is not METIS's cost.
"""

import ctypes
import math
from functools import cache

import numpy as np

from benchmarks.checker import block_limit
from benchmarks.tools.base import Job, narrowed
from benchmarks.tools.ours import count_ordering
from instances.metis_file import Csr, Integers, induced

LIBRARY_NAMES = ("libmetis.so.5", "libmetis.so", "libmetis.dylib")
# From metis.h of release 5.1.
OPTION_COUNT, OPTION_SEED, OPTION_UFACTOR, METIS_OK, DEFAULT = 40, 8, 16, 1, -1
METIS_SEPARATOR = 2


@cache
def load_library() -> ctypes.CDLL | None:
    """The library, if there is one with 32-bit indices."""
    for name in LIBRARY_NAMES:
        try:
            library = ctypes.CDLL(name)
        except OSError:
            continue
        options = np.zeros(2 * OPTION_COUNT, dtype=np.int32)
        library.METIS_SetDefaultOptions(options.ctypes)
        if not options[OPTION_COUNT:].any():
            return library
    return None


def _call(job: Job, name: str, graph: Csr, choices: dict[int, int], *outputs: Integers) -> None:
    options = np.array([choices.get(index, DEFAULT) for index in range(OPTION_COUNT)], dtype=np.int32)
    arrays = [np.array([graph.n], dtype=np.int32), *narrowed(graph), options, *outputs]
    status = job.timed(getattr(load_library(), name), *(ctypes.c_void_p(each.ctypes.data) for each in arrays))
    if status != METIS_OK:
        raise RuntimeError(f"METIS returned {status}")


def order(job: Job) -> None:
    """With the library's defaults; seed 0 stands for its own."""
    permutation, inverse = np.empty((2, job.graph.n), dtype=np.int32)
    graph = job.graph._replace(weights=np.ones(job.graph.n, dtype=np.int32))
    _call(job, "METIS_NodeND", graph, {OPTION_SEED: job.case.seed or DEFAULT}, permutation, inverse)
    count_ordering(job, permutation)


def separate(job: Job) -> Integers:
    case, graph = job.case, job.graph
    if case.k == 2:
        return _bisect(job, graph, case.imbalance / 100)
    return _split(job, graph, case.k, block_limit(int(graph.weights.sum()), case.k, case.imbalance))


def _split(job: Job, graph: Csr, k: int, limit: int) -> Integers:
    total = int(graph.weights.sum())
    if k == 1 or total == 0:
        return np.zeros(graph.n, dtype=np.int32)
    # Separators above this level have left room, which is spread evenly over the levels below.
    imbalance = (k * limit / total) ** (1 / math.ceil(math.log2(k))) - 1
    few, many = k // 2, k - k // 2
    sides = (
        _bisect(job, graph, imbalance) if few == many else _bisect_unevenly(job, graph, total // k, imbalance)
    )
    labels = np.full(graph.n, k, dtype=np.int32)
    for side, first, count in ((0, 0, few), (1, few, many)):
        inner = _split(job, induced(graph, sides == side), count, limit)
        labels[sides == side] = np.where(inner == count, k, inner + first)
    return labels


def _bisect_unevenly(job: Job, graph: Csr, surplus: int, imbalance: float) -> Integers:
    """Leave side 0 lighter by `surplus`. METIS knows only equal halves, so add a ballast node."""
    xadj, weights = np.append(graph.xadj, graph.xadj[-1]), np.append(graph.weights, surplus)
    sides = _bisect(job, Csr(xadj, graph.adjncy, weights), imbalance)
    return (np.array([1, 0, METIS_SEPARATOR])[sides] if sides[-1] == 1 else sides)[:-1]


def _bisect(job: Job, graph: Csr, imbalance: float) -> Integers:
    choices = {OPTION_SEED: job.case.seed, OPTION_UFACTOR: max(1, math.floor(1000 * imbalance + 1e-6))}
    size, sides = np.zeros(1, dtype=np.int32), np.empty(graph.n, dtype=np.int32)
    _call(job, "METIS_ComputeVertexSeparator", graph, choices, size, sides)
    return sides
