"""SU2's native meshes."""

import numpy as np

from kahipy._files.findings import quoted
from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cursor import Cursor

# By VTK's number for the type.
SIZE_OF_TYPE = {1: 1, 3: 2, 5: 3, 9: 4, 10: 4, 12: 8, 13: 6, 14: 5}
# What a keyword announces so many of.
ANNOUNCED = {b"NZONE": b"NDIME", b"NMARK": b"MARKER_ELEMS"}


def read(source: Source, mesh: Assembly) -> None:
    cursor = Cursor(source.data, mesh.findings, b"%")
    dimension, awaited = 3, dict.fromkeys(ANNOUNCED.values(), 0)
    while cursor.peek():
        keyword, equals, value = (part.strip() for part in cursor.line().upper().partition(b"="))
        if not equals:
            raise cursor.fault(f"expected a keyword, not {quoted(keyword)}", "Check the count above it.")
        if keyword in awaited:
            awaited[keyword] -= 1
        if keyword in ANNOUNCED:
            awaited[ANNOUNCED[keyword]] += int(value.split()[0])
        elif keyword == b"NDIME":
            dimension = int(value.split()[0])
            mesh.begin_part()
        elif keyword == b"NPOIN":
            mesh.add_nodes(cursor.rows(int(value.split()[0])).table(0, dimension))
        elif keyword in (b"NELEM", b"MARKER_ELEMS"):
            _read_elements(cursor, int(value.split()[0]), mesh)
        elif keyword not in (b"IZONE", b"MARKER_TAG"):
            cursor.rows()  # of deformation boxes and periodic transforms
    for keyword, missing in awaited.items():
        if missing > 0:
            raise cursor.fault(f"the file ends before its last {keyword.decode()}")


def _read_elements(cursor: Cursor, count: int, mesh: Assembly) -> None:
    rows = cursor.rows(count)
    kinds, ranks = np.unique(rows.integers(0), return_inverse=True)
    if unknown := set(kinds.tolist()) - set(SIZE_OF_TYPE):
        raise cursor.fault(f"elements of type {min(unknown)} are not supported", "Mesh with the first order.")
    sizes = np.array([SIZE_OF_TYPE[kind] for kind in kinds.tolist()], np.int64)[ranks]
    mesh.add_elements(rows.integers(1, sizes), sizes)
