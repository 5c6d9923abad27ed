"""The .ele files of TetGen and Triangle, with the .node file beside them."""

import os

from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.beside import path_beside, text_of
from kahipy._formats.meshes.cursor import Cursor, Rows


def read(source: Source, mesh: Assembly) -> None:
    rows, size = _counted_rows(Cursor(source.data, mesh.findings))
    mesh.add_elements(rows.table(1, size))
    name = os.path.basename(source.path)
    name = name[: name.lower().rfind(".ele")] + ".node"
    rows, dimension = _counted_rows(Cursor(*text_of(path_beside(name, [source.path], mesh.findings))))
    mesh.add_nodes(rows.table(1, dimension), rows.integers(0))


def _counted_rows(cursor: Cursor) -> tuple[Rows, int]:
    """Also the header's second number, which says how many of a row's numbers matter after its id."""
    count, width = cursor.rows(1).integers(0, 2).tolist()
    rows = cursor.rows(count)
    cursor.expect_end()
    return rows, width
