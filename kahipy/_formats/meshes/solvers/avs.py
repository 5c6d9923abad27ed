"""AVS's unstructured cell data."""

from kahipy._files.findings import quoted
from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cursor import Cursor

SIZE_OF_TYPE = {b"pt": 1, b"line": 2, b"tri": 3, b"quad": 4, b"tet": 4, b"pyr": 5, b"prism": 6, b"hex": 8}


def read(source: Source, mesh: Assembly) -> None:
    cursor = Cursor(source.data, mesh.findings)
    node_count, cell_count = cursor.rows(1).integers(0, 2).tolist()
    tags, points = cursor.records(node_count, ("i4", 1), ("f8", 3))
    mesh.add_nodes(points, tags)
    nodes: list[int] = []
    sizes = []
    for _ in range(cell_count):
        words = (line := cursor.line()).split()
        if len(words) < 4 or len(words) - 3 < SIZE_OF_TYPE.get(words[2].lower(), 1):
            raise cursor.fault(f"expected a cell with all its nodes, not {quoted(line)}")
        nodes += map(int, words[3:])
        sizes.append(len(words) - 3)
    mesh.add_elements(nodes, sizes)
