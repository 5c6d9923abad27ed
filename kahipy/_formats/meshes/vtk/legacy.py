"""VTK's legacy .vtk files."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._files.findings import quoted
from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cells import Cells, counted_cells, grid_cells, grid_points
from kahipy._formats.meshes.cursor import Cursor, Integers, whole

# The other names are numpy's after "vtktype".
TYPES = {
    **dict(char="i1", short="i2", int="i4", long="i8", vtkidtype="i4", float="f4", double="f8"),
    **dict(signed_char="i1", unsigned_char="u1", unsigned_short="u2", unsigned_int="u4", unsigned_long="u8"),
}
POLYDATA_CELLS = ("VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS")
POLYHEDRON = 42


def read(source: Source, mesh: Assembly) -> None:
    cursor = Cursor(source.data, mesh.findings)
    cursor.position = source.data.index(b"#")
    cursor.rest_of_line()  # the version
    if cursor.rest_of_line().upper() in (b"ASCII", b"BINARY") and cursor.peek().upper() == b"DATASET":
        cursor.position = source.data.index(b"\n", source.data.index(b"#"))  # that was no title
    cursor.byte_order = ">" if cursor.line().upper() == b"BINARY" else ""
    shape, points, cells = None, None, None
    while cursor.peek().upper() not in (b"", b"POINT_DATA", b"CELL_DATA"):
        keyword = cursor.word().decode("latin-1").upper()
        if keyword == "POINTS":
            points = _array(cursor, 3 * int(cursor.word())).reshape(-1, 3)
        elif keyword == "CELLS":
            cells = _cells(cursor)
        elif keyword == "CELL_TYPES" and cells is not None:
            mesh.add_elements(*_with_plain_polyhedra(cells, _integers(cursor, int(cursor.word()))))
            cells = None
        elif keyword in POLYDATA_CELLS:
            mesh.add_elements(*_cells(cursor))
        elif keyword == "DIMENSIONS":
            shape = [int(cursor.word()) for _ in range(3)]
        else:
            _skip(cursor, keyword)
    if cells is not None:
        raise cursor.fault("the cells have no CELL_TYPES")
    if shape is not None:
        mesh.add_elements(grid_cells(shape))
        points = grid_points(shape) if points is None else points
    mesh.add_nodes([] if points is None else points)


def _array(cursor: Cursor, count: int) -> NDArray[Any]:
    """The name of a type, and below it the numbers."""
    name = cursor.word().decode("latin-1").lower()
    if cursor.byte_order:
        cursor.rest_of_line()
    values = cursor.numbers(count, TYPES.get(name, name.removeprefix("vtktype")))
    if cursor.peek().upper() == b"METADATA":
        end = re.compile(rb"\n[ \t\r]*\n").search(cursor.data, cursor.position)
        cursor.position = end.end() if end else len(cursor.data)
    return values


def _integers(cursor: Cursor, count: int) -> Integers:
    if cursor.byte_order:
        cursor.rest_of_line()
    return cursor.integers(count)


def _cells(cursor: Cursor) -> Cells:
    count, size = int(cursor.word()), int(cursor.word())
    if not re.compile(rb"(?i)\s*OFFSETS").match(cursor.data, cursor.position):
        return counted_cells(_integers(cursor, size), count)
    cursor.word()
    offsets = whole(_array(cursor, count))
    cursor.expect(b"CONNECTIVITY")
    return whole(_array(cursor, size)), np.diff(offsets)


def _with_plain_polyhedra(cells: Cells, types: Integers) -> Cells:
    """A polyhedron is listed as the number of its faces, and then each as a size and nodes."""
    nodes, sizes = cells
    if len(types) != len(sizes):
        raise ValueError(f"there are {len(types)} CELL_TYPES for {len(sizes)} cells")
    if POLYHEDRON not in types:
        return cells
    listed = np.split(nodes, np.cumsum(sizes)[:-1])
    for i in np.flatnonzero(types == POLYHEDRON):
        listed[i] = counted_cells(listed[i][1:], int(listed[i][0]))[0]
    return np.concatenate(listed), np.array([len(cell) for cell in listed])


def _skip(cursor: Cursor, keyword: str) -> None:
    if keyword in ("DATASET", "ORIGIN", "SPACING", "ASPECT_RATIO"):
        cursor.rest_of_line()
    elif keyword in ("X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"):
        _array(cursor, int(cursor.word()))
    elif keyword == "FIELD":  # its arrays may be strings, so look for the keyword after it
        following = re.compile(rb"(?im)^(?:POINTS|DIMENSIONS|CELLS|POINT_DATA|CELL_DATA) +\d")
        found = following.search(cursor.data, cursor.position)
        cursor.position = found.start() if found else len(cursor.data)
    else:
        raise cursor.fault(f"the keyword {quoted(keyword)} is not supported", "Check the counts above it.")
