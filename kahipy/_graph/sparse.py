"""The graph of a sparse matrix A: the pattern of A + A^T without its diagonal.

This works on the arrays of scipy's layouts, so an .npz file needs no scipy, and damaged index arrays
never reach code that trusts them.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._errors import InputError
from kahipy._files.limits import check_size
from kahipy._graph.arrays import check_ids, checked_offsets, vector
from kahipy._graph.edges import arc_tails, join_pairs
from kahipy._graph.graph import Graph

Part = Callable[[str], Any]  # gives one of the matrix's arrays by its name in scipy
Entries = tuple[NDArray[Any], NDArray[Any]]


def graph_from_matrix(matrix: Any) -> Graph:
    if matrix.format not in LAYOUTS:
        square_size(matrix.shape)
        matrix = matrix.tocoo()
    return graph_from_parts(matrix.format, matrix.shape, lambda name: getattr(matrix, name))


def graph_from_parts(layout: str, shape: tuple[int, ...], part: Part) -> Graph:
    n = square_size(shape)
    check_size(n, 0)
    rows, columns = LAYOUTS[layout](part, n)
    if len(rows) != len(columns):
        raise InputError(f"the matrix has {len(rows)} row indices and {len(columns)} column indices.")
    check_ids("the matrix", rows, n)
    check_ids("the matrix", columns, n)
    return Graph(join_pairs(n, rows, columns).arrays)


def square_size(shape: tuple[int, ...]) -> int:
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] < 0:
        raise InputError(not_square(shape))
    return int(shape[0])


def not_square(shape: tuple[int, ...]) -> str:
    return (
        f"the matrix is {' x '.join(map(str, shape))}, but only a square matrix is a graph. "
        "For a rectangular A, use the pattern of A A^T or of [[0, A], [A^T, 0]]."
    )


def _coordinates(part: Part, n: int) -> Entries:
    return vector("row", part("row")), vector("col", part("col"))


def _compressed(part: Part, n: int) -> Entries:
    """By rows or by columns: the transpose has the same graph."""
    indices, indptr = vector("indices", part("indices")), vector("indptr", part("indptr"))
    indices = indices[: indptr[-1] if len(indptr) else 0]
    return arc_tails(checked_offsets("indptr", indptr, len(indices))), indices


def _blocks(part: Part, n: int) -> Entries:
    if len(shape := part("data").shape) != 3:
        raise InputError(f"the blocks of a BSR matrix must have three dimensions, not shape {shape}.")
    block_rows, block_columns = _compressed(part, n)
    check_ids("the matrix", block_columns, n)
    check_size(n, max(len(block_rows), 1) * shape[1] * shape[2])
    inner_rows, inner_columns = np.indices(shape[1:]).reshape(2, -1)
    rows = block_rows.astype(np.int64)[:, None] * shape[1] + inner_rows
    return rows.ravel(), (block_columns.astype(np.int64)[:, None] * shape[2] + inner_columns).ravel()


def _diagonals(part: Part, n: int) -> Entries:
    """This layout pads its diagonals with zeros, so here, as in scipy, a zero is no entry."""
    data, offsets = part("data"), vector("offsets", part("offsets")).astype(np.int64)
    if data.ndim != 2 or len(data) != len(offsets):
        raise InputError(f"a DIA matrix with {len(offsets)} offsets cannot have data of shape {data.shape}.")
    diagonals, columns = np.nonzero(data[:, :n])
    rows = columns - offsets[diagonals]
    inside = (rows >= 0) & (rows < n)
    return rows[inside], columns[inside]


LAYOUTS = {"coo": _coordinates, "csr": _compressed, "csc": _compressed, "bsr": _blocks, "dia": _diagonals}
