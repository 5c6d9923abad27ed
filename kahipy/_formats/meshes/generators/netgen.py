"""Netgen's .vol files."""

import re

import numpy as np

from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cursor import Cursor, Rows

SECTION = re.compile(
    rb"(?m)^[ \t]*(points|(?:point|surface|volume)elements\w*|edgesegments\w*|identifications|"
    rb"identificationtypes|endmesh|surf1 +surf2 +p1 +p2)[ \t]*$"
)
# Identifications of these types only guide the mesher.
CLOSE_SURFACES_AND_EDGES = (3, 4)


def read(source: Source, mesh: Assembly) -> None:
    cursor = Cursor(source.data, mesh.findings)
    pairs, types, lines_per_segment = np.empty((0, 3)), np.empty(0), 1
    while (section := SECTION.search(cursor.data, cursor.position)) and section[1] != b"endmesh":
        name, cursor.position = section[1], section.end()
        if name.startswith(b"surf1"):
            lines_per_segment = 2
        elif name == b"identificationtypes":
            types = cursor.numbers(cursor.integer())
        elif name.startswith(b"edgesegments"):
            rows = cursor.rows(cursor.integer() * lines_per_segment)
            mesh.add_elements(Rows(rows.values, rows.starts[::lines_per_segment]).table(2, 2))
        else:
            rows = cursor.rows(cursor.integer())
            if name == b"points":
                mesh.add_nodes(rows.table(0, int(rows.widths.min(initial=3))))
            elif name == b"identifications":
                pairs = rows.table(0, 3)
            elif name == b"pointelements":
                mesh.add_elements(rows.table(0, 1))
            else:
                column = 1 if name == b"volumeelements" else 4
                sizes = rows.integers(column)
                mesh.add_elements(rows.integers(column + 1, sizes), sizes)
    guides = np.flatnonzero(np.isin(types, CLOSE_SURFACES_AND_EDGES)) + 1
    mesh.note_periodic(pairs[~np.isin(pairs[:, 2], guides), :2])
