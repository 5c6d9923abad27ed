"""The ways in which several formats list their cells."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from kahipy._files.limits import check_size
from kahipy._formats.meshes.cursor import Integers, spans
from kahipy._formats.words.numbers import record_starts

Cells = tuple[Integers, Integers]  # the nodes of one after the other, and the size of each


def counted_cells(words: Integers, count: int) -> Cells:
    """Each cell is its size and then its nodes."""
    if words.min(initial=0) < 0:
        raise ValueError("a cell has a negative node or size")
    starts = record_starts(words, 0, min(max(count, 0), len(words)), 0, 1)
    if len(starts) != count + 1 or starts[-1] != len(words):
        raise ValueError(f"the numbers do not make the {count} cells that are announced")
    return np.delete(words, starts[:-1]), words[starts[:-1]]


def typed_cells(words: Integers, size_of: Mapping[int, int], counted: Collection[int] = ()) -> Cells:
    """Each cell is its type and then its nodes. After a type in `counted` comes the size."""
    listed, position = words.tolist(), 0
    firsts, sizes = [], []
    while position < len(listed):
        kind = listed[position]
        if kind not in size_of and kind not in counted:
            raise ValueError(f"cells of type {kind} are not supported")
        firsts.append(position + 1 + (kind in counted))
        sizes.append(max(listed[position + 1], 0) if kind in counted else size_of[kind])
        position = firsts[-1] + sizes[-1]
    if position > len(listed):
        raise ValueError("the last cell lacks nodes")
    return words[spans(np.array(firsts, np.int64), np.array(sizes, np.int64))], np.array(sizes, np.int64)


def cells_of_faces(faces: Cells, face_ids: Integers, cell_ids: Integers, count: int) -> Cells:
    """Cell cell_ids[i] has face face_ids[i], both from 0. A node recurs for each face that has it."""
    nodes, sizes = faces
    for ids, most in ((face_ids, len(sizes)), (cell_ids, min(count, len(cell_ids)))):
        if ids.min(initial=0) < 0 or ids.max(initial=-1) >= most:
            raise ValueError("the faces and the cells do not fit each other")
    order = np.argsort(cell_ids, kind="stable")
    chosen = face_ids[order]
    cell_sizes = np.bincount(cell_ids[order], sizes[chosen]).astype(np.int64)
    if len(cell_sizes) != count or not cell_sizes.all():
        raise ValueError("a cell has no faces")
    return nodes[spans((np.cumsum(sizes) - sizes)[chosen], sizes[chosen])], cell_sizes


def grid_cells(shape: Sequence[int]) -> Integers:
    """The corners, from 0, of the cells of a structured grid whose first axis runs fastest."""
    ids = np.arange(grid_size(shape)).reshape([length for length in reversed(shape) if length > 1] or [1])
    corners = np.lib.stride_tricks.sliding_window_view(ids, [min(length, 2) for length in ids.shape])
    return corners.reshape(-1, min(2**ids.ndim, ids.size))


def grid_points(shape: Sequence[int]) -> NDArray[np.float64]:
    """The indices of a grid's points, which serve for a picture where the file has no coordinates."""
    size = grid_size(shape)
    return np.indices(shape[::-1], dtype=np.float64).reshape(-1, size)[::-1].T


def grid_size(shape: Sequence[int]) -> int:
    size = 1
    for length in shape:
        if length < 1:
            raise ValueError(f"a grid cannot be {length} points long")
        size *= length
    check_size(size, 4 * size)
    return size
