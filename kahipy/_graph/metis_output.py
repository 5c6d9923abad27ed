"""Writing a graph as a METIS file that KaHIP accepts."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._files.fields import as_field
from kahipy._files.output import atomic_write
from kahipy._files.rows import format_rows
from kahipy._files.source import Path
from kahipy._graph.edges import arc_tails
from kahipy._graph.records import Arrays

# KaHIP sums the node weights, and the weights of all arcs, in 32 bits.
KAHIP_MOST_WEIGHT = 2**32 - 1


def kahip_edge_weights(weights: NDArray[np.float64]) -> NDArray[np.int64]:
    """The weights as whole numbers from 1 up, scaled down if their sum is too large for KaHIP."""
    whole = np.maximum(np.rint(weights), 1)
    if exceeds_kahip(whole):
        shares = whole / whole.max()
        whole = np.maximum(np.floor(shares * ((KAHIP_MOST_WEIGHT - len(whole)) / shares.sum())), 1)
    return whole.astype(np.int64)


def exceeds_kahip(weights: NDArray[np.float64] | NDArray[np.int64]) -> bool:
    return bool(np.clip(weights, 0, KAHIP_MOST_WEIGHT + 1).sum() > KAHIP_MOST_WEIGHT)


def write_metis(
    path: Path, arrays: Arrays, names: Sequence[Any] | None, edge_weights: NDArray[np.float64] | None
) -> None:
    """Names, which the format lacks, are kept in comments at the end."""
    xadj, adjncy, node_weights = arrays
    n = len(node_weights)
    has_node_weights = bool(np.any(node_weights != 1))
    has_edge_weights = edge_weights is not None
    words_per_arc = 1 + has_edge_weights
    starts = words_per_arc * xadj + has_node_weights * np.arange(n + 1)
    words = np.empty(starts[-1], dtype=np.int64)
    places = words_per_arc * np.arange(len(adjncy))
    if has_node_weights:
        words[starts[:-1]] = node_weights
        places += arc_tails(xadj) + 1
    words[places] = adjncy + 1
    if edge_weights is not None:
        words[places + 1] = kahip_edge_weights(edge_weights)
    code = 10 * has_node_weights + has_edge_weights
    with atomic_write(path) as stream:
        stream.write(f"{n} {len(adjncy) // 2}{f' {code}' if code else ''}\n".encode())
        stream.write(format_rows(starts, words))
        if names is not None and names != range(1, n + 1):
            fields = (as_field(name).replace("\n", "\\n").replace("\r", "\\r") for name in names)
            stream.write(
                "".join(f"% node {v} is {name}\n" for v, name in enumerate(fields, 1)).encode(
                    errors="backslashreplace"
                )
            )
