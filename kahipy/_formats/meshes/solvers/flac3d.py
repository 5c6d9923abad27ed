"""FLAC3D's .f3grid files."""

from kahipy._files.findings import quoted
from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cursor import Cursor


def read(source: Source, mesh: Assembly) -> None:
    cursor = Cursor(source.data, mesh.findings, b"*")
    cells = _binary_cells(cursor, mesh) if b"\0" in source.data[:8] else _text_cells(cursor, mesh)
    mesh.add_elements([tag for cell in cells for tag in cell], [len(cell) for cell in cells])


def _text_cells(cursor: Cursor, mesh: Assembly) -> list[list[int]]:
    tags, points, cells = [], [], []
    while cursor.peek():
        keyword, *words = (line := cursor.line()).upper().replace(b",", b" ").split()
        if keyword in (b"G", b"GRIDPOINT"):
            tags.append(int(words[0]))
            points.append([float(word) for word in words[1:4]])
        elif keyword in (b"Z", b"F", b"ZONE", b"FACE"):
            if len(words) < 3 or words[0][1:] != b"%d" % (len(words) - 2):  # a type like B8 ends in its size
                raise cursor.fault(f"expected a type, an id and all nodes, not {quoted(line)}")
            cells.append([int(word) for word in words[2:]])
        elif not (keyword.endswith(b"GROUP") or keyword.isdigit()):
            raise cursor.fault(f"the keyword {quoted(keyword)} is not supported")
    mesh.add_nodes(points, tags)
    return cells


def _binary_cells(cursor: Cursor, mesh: Assembly) -> list[list[int]]:
    cursor.byte_order = "<"
    tags, points = cursor.records(int(cursor.integers(3)[2]), ("u4", 1), ("f8", 3))
    mesh.add_nodes(points, tags)
    cells = []
    for _ in ("zones", "faces"):
        cells += [cursor.integers(int(cursor.integers(2)[1])).tolist() for _ in range(cursor.integer())]
        for _ in range(cursor.integer()):  # a group is a name, a slot and its members
            cursor.numbers(cursor.integer("u2"), "u1")
            cursor.numbers(cursor.integer("u2"), "u1")
            cursor.integers(cursor.integer())
    return cells
