"""The XML meshes of DOLFIN, the solver of FEniCS."""

from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.words.markup import parse_xml


def read(source: Source, mesh: Assembly) -> None:
    root = parse_xml(source.data, mesh.findings)
    vertices, cells = (
        sorted(root.iterfind(f"mesh/{group}/*"), key=lambda entry: int(entry.attrib["index"]))
        for group in ("vertices", "cells")
    )
    points = [[float(vertex.get(axis, 0)) for axis in "xyz"] for vertex in vertices]
    mesh.add_nodes(points, [int(vertex.attrib["index"]) for vertex in vertices])
    corners = [[int(tag) for key, tag in cell.items() if key.startswith("v")] for cell in cells]
    mesh.add_elements([tag for cell in corners for tag in cell], [len(cell) for cell in corners])
