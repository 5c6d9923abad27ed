"""Geomview's Object File Format."""

import re

from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cursor import Cursor


def read(source: Source, mesh: Assembly) -> None:
    cursor = Cursor(source.data, mesh.findings)
    # Letters in front announce further numbers after each vertex. The counts may follow without a blank.
    if keyword := re.match(rb"(?i)(?:ST)?C?N?OFF", cursor.peek()):
        cursor.position += keyword.end()
    vertices, faces = cursor.rows(1).integers(0, 2).tolist()
    mesh.add_nodes(cursor.rows(vertices).table(0, 3))
    rows = cursor.rows(faces)
    sizes = rows.integers(0)
    mesh.add_elements(rows.integers(1, sizes), sizes)
    cursor.expect_end()
