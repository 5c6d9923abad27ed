"""Plain CSR graphs and clean METIS files, in numpy alone so that the benchmarks owe nothing to kahipy."""

import lzma
from pathlib import Path
from typing import NamedTuple, TextIO

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.integer]

# Lines are formatted this many at a time, which bounds the writer's memory on 10^7 nodes.
LINES_PER_CHUNK = 100_000


class Csr(NamedTuple):
    """Symmetric adjacency without loops or duplicates, and one weight per node."""

    xadj: Integers
    adjncy: Integers
    weights: Integers

    @property
    def n(self) -> int:
        return len(self.weights)

    @property
    def m(self) -> int:
        return len(self.adjncy) // 2

    def tails(self) -> Integers:
        """The node that each entry of adjncy belongs to."""
        return np.repeat(np.arange(self.n, dtype=np.int32), np.diff(self.xadj))


def from_edges(n: int, tails: Integers, heads: Integers) -> Csr:
    """Build a graph of unit weights from edges in either direction; loops and duplicates are dropped."""
    proper = tails != heads
    tails, heads = tails[proper].astype(np.int64), heads[proper].astype(np.int64)
    arcs = np.concatenate([tails * n + heads, heads * n + tails])
    arcs.sort()
    arcs = arcs[np.diff(arcs, prepend=-1) != 0]
    xadj = np.searchsorted(arcs, np.arange(n + 1) * n)
    return Csr(xadj, (arcs % n).astype(np.int32), np.ones(n, dtype=np.int64))


def induced(graph: Csr, kept: NDArray[np.bool_]) -> Csr:
    """The subgraph on the kept nodes, which stay in their order."""
    inside = kept[graph.tails()] & kept[graph.adjncy]
    arcs_before = np.concatenate([[0], np.cumsum(inside)])[graph.xadj]
    new_ids = np.cumsum(kept, dtype=np.int32) - 1
    return Csr(arcs_before[np.append(kept, True)], new_ids[graph.adjncy[inside]], graph.weights[kept])


def write_metis(path: Path, graph: Csr) -> None:
    """Write the file under a temporary name first, so that an interruption leaves no half graph."""
    weighted = bool((graph.weights != 1).any())
    partial = path.with_name(path.name + ".partial")
    with partial.open("w") as stream:
        stream.write(f"{graph.n} {graph.m}{' 10' if weighted else ''}\n")
        for first in range(0, graph.n, LINES_PER_CHUNK):
            offsets = graph.xadj[first : first + LINES_PER_CHUNK + 1]
            words = list(map(str, (graph.adjncy[offsets[0] : offsets[-1]] + 1).tolist()))
            bounds = (offsets - offsets[0]).tolist()
            lines = [" ".join(words[bounds[i] : bounds[i + 1]]) for i in range(len(bounds) - 1)]
            if weighted:
                lines = [f"{graph.weights[v]} {line}" for v, line in enumerate(lines, first)]
            stream.write("\n".join(lines) + "\n")
    partial.replace(path)


def _opened(path: Path) -> TextIO:
    return (
        lzma.open(path, "rt", encoding="utf-8-sig")
        if path.suffix == ".xz"
        else path.open(encoding="utf-8-sig")
    )


def read_metis(path: Path) -> Csr:
    """Read a well-formed file, skipping vertex sizes and edge weights. Raise ValueError on any other."""
    with _opened(path) as stream:
        lines = (line for line in stream if not line.startswith("%"))
        header = next(lines, "").split()
        if len(header) < 2 or header[3:] not in ([], ["1"]):
            raise ValueError("the header is not `n m [fmt [1]]`")
        n, m = int(header[0]), int(header[1])
        has_sizes, has_weights, has_edge_weights = (digit == "1" for digit in "".join(header[2:3]).zfill(3))
        degrees, weights = [], []
        heads: list[int] = []
        for _, line in zip(range(n), lines, strict=False):
            words = line.split()[has_sizes:]
            weights.append(int(words[0]) if has_weights and words else 1)
            neighbours = words[has_weights :: 1 + has_edge_weights]
            degrees.append(len(neighbours))
            heads.extend(map(int, neighbours))
    if len(degrees) != n or len(heads) != 2 * m:
        raise ValueError(f"the header says {n} nodes and {2 * m} arcs, found {len(degrees)} and {len(heads)}")
    if heads and not 1 <= min(heads) <= max(heads) <= n:
        raise ValueError(f"a neighbour is outside 1..{n}")
    graph = Csr(np.cumsum([0, *degrees]), np.array(heads, np.int32) - 1, np.array(weights, np.int64))
    clean = from_edges(n, graph.tails(), graph.adjncy)
    if clean.m != m or not np.array_equal(clean.xadj, graph.xadj):
        raise ValueError("there are loops, duplicate edges or one-way arcs")
    return graph
