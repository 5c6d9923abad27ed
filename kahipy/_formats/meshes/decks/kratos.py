"""The .mdpa files of Kratos."""

import re

from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cursor import Cursor

BLOCK = re.compile(rb"(?m)^[ \t]*Begin[ \t]+(Nodes|Elements|Conditions|Geometries|\w*Constraints)\b.*")
# How many numbers stand before the nodes: an id, and perhaps a property.
FIRST_NODE = {b"Elements": 2, b"Conditions": 2, b"Geometries": 1}


def read(source: Source, mesh: Assembly) -> None:
    cursor = Cursor(source.data.replace(b"//", b"#"), mesh.findings)
    while block := BLOCK.search(cursor.data, cursor.position):
        name, cursor.position = block[1], block.end()
        if name.endswith(b"Constraints"):
            mesh.note_unjoined(f"the nodes of {name.decode()}")
            continue
        rows = cursor.rows()
        cursor.expect(b"End")
        if name == b"Nodes":
            mesh.add_nodes(rows.table(1, 3), rows.integers(0))
        else:
            sizes = rows.widths - FIRST_NODE[name]
            mesh.add_elements(rows.integers(FIRST_NODE[name], sizes), sizes)
