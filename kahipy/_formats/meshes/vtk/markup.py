"""VTK's XML files: .vtu, .vtp and the structured kinds."""

import re
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from kahipy._files.findings import quoted
from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cells import grid_cells, grid_points
from kahipy._formats.meshes.cursor import DAMAGED, whole
from kahipy._formats.meshes.vtk.arrays import DataArrays
from kahipy._formats.words.markup import parse_xml

KINDS = ("UnstructuredGrid", "PolyData", "StructuredGrid", "RectilinearGrid", "ImageData")
# In the order in which VTK numbers them.
CELL_GROUPS = ("Cells", "Verts", "Lines", "Polys", "Strips")


def read(source: Source, mesh: Assembly) -> None:
    text, appended = source.data, b""
    if start := re.search(rb"(<AppendedData[^>]*>)\s*_", text):  # what follows need not be XML
        end = text.rfind(b"</AppendedData>")
        if end < start.end():
            raise mesh.findings.fatal(0, "the file ends within its appended data", DAMAGED)
        text, appended = text[: start.end(1)] + text[end:], text[start.end() : end]
    root = parse_xml(text, mesh.findings)
    if (kind := root.get("type", "")) not in KINDS:
        cause = f"VTK files of the type {quoted(kind)} are not supported"
        raise mesh.findings.fatal(0, cause, "Merge the pieces, and save them as one .vtu file.")
    arrays = DataArrays(root, appended, mesh.findings)
    for piece in root.iterfind(f"{kind}/Piece"):
        mesh.begin_part()
        if "Extent" in piece.attrib:
            bounds = [int(word) for word in piece.attrib["Extent"].split()]
            shape = [high - low + 1 for low, high in zip(bounds[::2], bounds[1::2], strict=True)]
            mesh.add_elements(grid_cells(shape))
            has_points = piece.find("Points/DataArray") is not None
            mesh.add_nodes(_points(piece, arrays) if has_points else grid_points(shape))
        elif count := int(piece.attrib["NumberOfPoints"]):
            mesh.add_nodes(_points(piece, arrays).reshape(count, -1))
            for group in CELL_GROUPS:
                _read_cells(piece, group, arrays, mesh)


def _points(piece: Element, arrays: DataArrays) -> NDArray[np.float64]:
    array = _child(piece, "Points/DataArray")
    return arrays.values(array).astype(np.float64).reshape(-1, int(array.get("NumberOfComponents", 3)))


def _read_cells(piece: Element, group: str, arrays: DataArrays, mesh: Assembly) -> None:
    """The type of a cell does not matter, since even a polyhedron has all its points in the connectivity."""
    if count := int(piece.get(f"NumberOf{group}", 0)):
        nodes, ends = (
            whole(arrays.values(_child(piece, f"{group}/DataArray[@Name='{name}']")))
            for name in ("connectivity", "offsets")
        )
        ends = ends[1:] if len(ends) == count + 1 and ends[0] == 0 else ends
        if len(ends) != count:
            raise ValueError(f"a piece announces {count} cells, but has {len(ends)} offsets")
        mesh.add_elements(nodes, np.diff(ends, prepend=0))


def _child(piece: Element, path: str) -> Element:
    if (child := piece.find(path)) is None:
        raise ValueError(f"a piece has no {path}")
    return child
