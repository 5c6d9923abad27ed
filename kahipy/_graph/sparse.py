"""The graph of a sparse matrix A: the pattern of A + A^T without its diagonal, or of A A^T or A^T A.

This works on the arrays of scipy's layouts, so an .npz file needs no scipy, and damaged index arrays
never reach code that trusts them.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NODE
from kahipy._errors import InputError
from kahipy._files.findings import counted
from kahipy._files.limits import check_size
from kahipy._graph.arrays import check_ids, checked_offsets, vector
from kahipy._graph.edges import arc_tails, join_pairs
from kahipy._graph.graph import Graph
from kahipy._graph.records import Mesh, Pattern
from kahipy._warn import warn

Part = Callable[[str], Any]  # gives one of the matrix's arrays by its name in scipy
Shape = tuple[int, int]
Entries = tuple[NDArray[Any], NDArray[Any]]
NAMED_LINES = 5


def graph_from_matrix(matrix: Any, pattern: Pattern | None = None) -> Graph:
    if matrix.format not in LAYOUTS:
        checked_shape(matrix.shape, pattern)
        matrix = matrix.tocoo()
    return graph_from_parts(matrix.format, matrix.shape, lambda name: getattr(matrix, name), pattern)


def graph_from_parts(layout: str, shape: tuple[int, ...], part: Part, pattern: Pattern | None) -> Graph:
    shape = checked_shape(shape, pattern)
    check_size(max(shape), 0)
    rows, columns = LAYOUTS[layout](part, shape)
    if len(rows) != len(columns):
        raise InputError(f"the matrix has {len(rows)} row indices and {len(columns)} column indices.")
    check_ids("the matrix", rows, shape[0])
    check_ids("the matrix", columns, shape[1])
    return graph_from_entries(shape, rows, columns, pattern)


def graph_from_entries(
    shape: Shape,
    rows: NDArray[Any],
    columns: NDArray[Any],
    pattern: Pattern | None,
    is_triangle: bool = False,
    first_id: int = 0,
) -> Graph:
    """Indices from 0. A symmetric matrix may be a triangle. Messages count from `first_id`."""
    if pattern is None:
        return Graph(join_pairs(shape[0], rows, columns).arrays)
    if is_triangle:
        mirrored = rows != columns
        rows, columns = np.append(rows, columns[mirrored]), np.append(columns, rows[mirrored])
    lines = lines_of_pattern(shape, rows, columns, pattern.kind)
    names = range(first_id, first_id + len(lines.starts) - 1)
    return graph_of_lines(shape[pattern.kind == "ata"], lines, pattern, names)[0]


def lines_of_pattern(shape: Shape, rows: NDArray[Any], columns: NDArray[Any], kind: str) -> Mesh:
    """The nodes that each column joins in "aat", or each row in "ata"."""
    if kind == "ata":
        shape, rows, columns = shape[::-1], columns, rows
    starts = np.append(0, np.cumsum(np.bincount(columns.astype(np.intp), minlength=shape[1])))
    return Mesh(starts, rows[np.argsort(columns, kind="stable")].astype(NODE))


def graph_of_lines(n: int, lines: Mesh, pattern: Pattern, names: Sequence[Any]) -> tuple[Graph, Mesh]:
    """Also the lines, of which those over the limit are now empty."""
    from kahipy._graph.cliques import join_cliques

    noun, sizes = "column" if pattern.kind == "aat" else "row", np.diff(lines.starts)
    if pattern.dense_limit is not None and (is_dense := sizes > pattern.dense_limit).any():
        dense = np.flatnonzero(is_dense).tolist()
        listing = ", ".join(repr(names[i]) for i in dense[:NAMED_LINES]) + ", ..." * (
            len(dense) > NAMED_LINES
        )
        which = f"{counted(len(dense), noun)} with over {pattern.dense_limit} entries"
        warn(f"set aside {which} as linking: {listing}")
        lines = Mesh(np.append(0, np.cumsum(sizes * ~is_dense)), lines.nodes[np.repeat(~is_dense, sizes)])
    remedy = f"Set such {noun}s aside as linking, as with --dense_limit={{}} (dense_limit= in Python)."
    return Graph(join_cliques(n, lines.starts, lines.nodes, noun, names, remedy)), lines


def checked_shape(shape: tuple[int, ...], pattern: Pattern | None) -> Shape:
    if len(shape) != 2 or min(shape) < 0:
        raise InputError(f"a matrix has rows and columns, not the shape {shape}.")
    if shape[0] != shape[1] and pattern is None:
        raise InputError(not_square(shape))
    return int(shape[0]), int(shape[1])


def not_square(shape: tuple[int, ...]) -> str:
    return (
        f"the matrix is {' x '.join(map(str, shape))}, but only a square matrix is a graph. For a "
        "rectangular A, --pattern=aat gives the graph of its rows, and --pattern=ata that of its columns "
        "(pattern= in Python)."
    )


def _coordinates(part: Part, shape: Shape) -> Entries:
    return vector("row", part("row")), vector("col", part("col"))


def _compressed(part: Part, shape: Shape) -> Entries:
    indices, indptr = vector("indices", part("indices")), vector("indptr", part("indptr"))
    indices = indices[: indptr[-1] if len(indptr) else 0]
    return arc_tails(checked_offsets("indptr", indptr, len(indices))), indices


def _compressed_columns(part: Part, shape: Shape) -> Entries:
    return _compressed(part, shape)[::-1]


def _blocks(part: Part, shape: Shape) -> Entries:
    if len(blocks := part("data").shape) != 3:
        raise InputError(f"the blocks of a BSR matrix must have three dimensions, not shape {blocks}.")
    block_rows, block_columns = _compressed(part, shape)
    check_ids("the matrix", block_columns, shape[1])
    check_size(max(shape), max(len(block_rows), 1) * blocks[1] * blocks[2])
    inner_rows, inner_columns = np.indices(blocks[1:]).reshape(2, -1)
    rows = block_rows.astype(np.int64)[:, None] * blocks[1] + inner_rows
    return rows.ravel(), (block_columns.astype(np.int64)[:, None] * blocks[2] + inner_columns).ravel()


def _diagonals(part: Part, shape: Shape) -> Entries:
    """This layout pads its diagonals with zeros, so here, as in scipy, a zero is no entry."""
    data, offsets = part("data"), vector("offsets", part("offsets")).astype(np.int64)
    if data.ndim != 2 or len(data) != len(offsets):
        raise InputError(f"a DIA matrix with {len(offsets)} offsets cannot have data of shape {data.shape}.")
    diagonals, columns = np.nonzero(data[:, : shape[1]])
    rows = columns - offsets[diagonals]
    inside = (rows >= 0) & (rows < shape[0])
    return rows[inside], columns[inside]


LAYOUTS = {
    "coo": _coordinates,
    "csr": _compressed,
    "csc": _compressed_columns,
    "bsr": _blocks,
    "dia": _diagonals,
}
