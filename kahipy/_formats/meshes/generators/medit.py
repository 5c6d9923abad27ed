"""Medit's .mesh and .meshb files, also known as Gamma Mesh Format."""

import re

from kahipy._files.findings import quoted
from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cursor import Cursor

# Each shape's keyword, and for the orders 1 to 4 its nodes and its codes in a binary file.
SHAPES = {
    "edges": ((2, 3, 4, 5), (5, 25, 92, 93)),
    "triangles": ((3, 6, 10, 15), (6, 24, 90, 91)),
    "quadrilaterals": ((4, 9, 16, 25), (7, 27, 88, 89)),
    "tetrahedra": ((4, 10, 20, 35), (8, 30, 96, 97)),
    "pyramids": ((5, 14, 30, 55), (49, 87, 100, 101)),
    "prisms": ((6, 18, 40, 75), (9, 86, 102, 103)),
    "hexahedra": ((8, 27, 64, 125), (10, 33, 98, 99)),
}
SYNONYMS = {"hexaedra": "hexahedra", "pentahedra": "prisms", "quadrangles": "quadrilaterals"}
KEYWORD_OF_CODE = {
    **{code: f"{shape}p{i}" for shape, (_, codes) in SHAPES.items() for i, code in enumerate(codes, 1)},
    **{3: "dimension", 4: "vertices", 46: "polyhedra", 47: "polygons", 54: "end", 82: "periodicvertices"},
}
# Up to here, the codes that are not listed above hold no elements.
LAST_KNOWN_CODE = 103
# Keywords that only describe the vertices and elements.
REMARKS = re.compile(
    "meshversion|identifier|geometry|corners|ridges|required|normal|tangent|subdomain|angleof|boundingbox|"
    "parallel|periodic|cracked|equivalent|solat|time|iterations|physicsreference|.*(ongeometric|ordering)"
)


def read(source: Source, mesh: Assembly) -> None:
    cursor = Cursor(source.data, mesh.findings)
    integer, real, offset = "i4", "f8", "i4"
    if b"\0" in source.data[:4]:
        cursor.byte_order = "<" if source.data[0] else ">"
        version = cursor.integers(2)[1]
        integer, real, offset = f"i{4 << (version > 3)}", f"f{4 << (version > 1)}", f"i{4 << (version > 2)}"
    dimension = 3
    while cursor.byte_order or cursor.peek():
        keyword = _binary_keyword(cursor, mesh) if cursor.byte_order else cursor.word().decode().lower()
        if keyword == "end":
            return
        following = cursor.integer(offset) if cursor.byte_order else 0
        if keyword == "dimension":
            dimension = cursor.integer()
        elif keyword == "vertices":
            mesh.add_nodes(cursor.records(cursor.integer(integer), (real, dimension), (integer, 1))[0])
        elif keyword == "periodicvertices":
            mesh.note_periodic(cursor.records(cursor.integer(integer), (integer, 2))[0])
        elif size := _size(keyword):
            mesh.add_elements(cursor.records(cursor.integer(integer), (integer, size), (integer, 1))[0])
        elif keyword and not REMARKS.match(keyword):
            raise cursor.fault(
                f"the keyword {quoted(keyword)} is not supported", "Check the counts above it."
            )
        elif cursor.byte_order:
            cursor.position = following if following >= cursor.position else len(cursor.data)
        elif keyword in ("identifier", "geometry"):
            cursor.line()
        else:
            cursor.rows()


def _binary_keyword(cursor: Cursor, mesh: Assembly) -> str:
    if (code := cursor.integer()) > LAST_KNOWN_CODE:
        mesh.note_unjoined(f"the nodes in the unknown section {code}")
    return KEYWORD_OF_CODE.get(code, "")


def _size(keyword: str) -> int:
    shape, order = (keyword[:-2], int(keyword[-1])) if re.search("[pq][1-4]$", keyword) else (keyword, 1)
    shape = SYNONYMS.get(shape, shape)
    return SHAPES[shape][0][order - 1] if shape in SHAPES else 0
