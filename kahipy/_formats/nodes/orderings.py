"""Writing orderings and their trees. The arguments count from 0."""

import numpy as np
from numpy.typing import NDArray

from kahipy._files.fields import as_field
from kahipy._files.output import atomic_write
from kahipy._files.rows import format_rows
from kahipy._files.source import Path
from kahipy._formats.nodes.labels import warn_of_formulas
from kahipy._graph import Graph


def write_kahip_ordering(path: Path, graph: Graph, positions: NDArray[np.intp]) -> None:
    """The number of nodes, then `node<TAB>position` for each, both from 1. A name replaces the number."""
    if graph.names is None:
        pairs = np.column_stack((np.arange(graph.n), positions)).astype(np.int64) + 1
        starts = np.arange(0, pairs.size + 1, 2, dtype=np.int64)
        text = format_rows(starts, pairs.ravel()).replace(b" ", b"\t")
    else:
        rows = zip(map(as_field, graph.names), (positions + 1).tolist(), strict=True)
        text = "".join(f"{name}\t{position}\n" for name, position in rows).encode(errors="backslashreplace")
    with atomic_write(path) as stream:
        stream.write(b"%d\n" % graph.n + text)
    warn_of_formulas(path, graph.names, "Give the file another suffix, and import its names as text.")


def write_metis_ordering(path: Path, positions: NDArray[np.intp]) -> None:
    """METIS's .iperm: one position per line."""
    _write_table(path, positions[:, None])


def write_treedepth_decomposition(path: Path, height: int, parents: NDArray[np.intp]) -> None:
    """PACE 2020: the height, then each node's parent, from 1, with 0 for a root."""
    _write_table(path, np.append(height, parents + 1)[:, None])


def write_separator_tree(path: Path, tree: NDArray[np.intp]) -> None:
    """For each separator its first and last position and its parent's line, from 1. A root has 0."""
    _write_table(path, tree + np.array([1, 0, 1]))


def _write_table(path: Path, rows: NDArray[np.intp]) -> None:
    starts = np.arange(0, rows.size + 1, rows.shape[1], dtype=np.int64)
    with atomic_write(path) as stream:
        stream.write(format_rows(starts, rows.astype(np.int64).ravel()))
