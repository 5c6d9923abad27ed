"""AFLR3's .ugrid files. The name gives the binary layout, as in wing.lb8.ugrid."""

import re

from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cursor import Cursor

# Little-endian, C's binary or Fortran's records, the bytes of a real, long integers.
LAYOUT = re.compile(r"(?i)\.(l?)([br])([48])(l?)\.ugrid$")
FACE_SIZES, CELL_SIZES = (3, 4), (4, 5, 6, 8)


def read(source: Source, mesh: Assembly) -> None:
    cursor = Cursor(source.data, mesh.findings)
    integer, real, markers = "i4", "f8", 0
    if layout := LAYOUT.search(source.path):
        cursor.byte_order = "<" if layout[1] else ">"
        integer, real, markers = "i8" if layout[4] else "i4", f"f{layout[3]}", int(layout[2] in "rR")
    cursor.integers(markers)
    nodes, *counts = cursor.integers(7, integer).tolist()
    cursor.integers(2 * markers)
    mesh.add_nodes(cursor.records(nodes, (real, 3))[0])
    for count, size in zip(counts[:2], FACE_SIZES, strict=True):
        mesh.add_elements(cursor.records(count, (integer, size))[0])
    cursor.integers(sum(counts[:2]), integer)  # the surface of each face
    for count, size in zip(counts[2:], CELL_SIZES, strict=True):
        mesh.add_elements(cursor.records(count, (integer, size))[0])
