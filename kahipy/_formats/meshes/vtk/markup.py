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

GRIDS = ("StructuredGrid", "RectilinearGrid", "ImageData")
KINDS = ("UnstructuredGrid", "PolyData", *GRIDS)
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
    pieces = root.findall(f"{kind}/Piece")
    if kind in GRIDS:
        _read_grid(pieces, arrays, mesh)
        return
    for piece in pieces:
        mesh.begin_part()
        if count := int(piece.attrib["NumberOfPoints"]):
            mesh.add_nodes(_points(piece, arrays).reshape(count, -1))
            for group in CELL_GROUPS:
                _read_cells(piece, group, arrays, mesh)


def _read_grid(pieces: list[Element], arrays: DataArrays, mesh: Assembly) -> None:
    """The pieces are boxes of one grid, and share the points where they meet."""
    extents = np.array([piece.attrib["Extent"].split() for piece in pieces], np.int64).reshape(-1, 3, 2)
    if not (filled := np.flatnonzero((extents[:, :, 0] <= extents[:, :, 1]).all(axis=1))).size:
        return
    extents -= extents[filled, :, :1].min(axis=0)
    shape = (extents[filled, :, 1].max(axis=0) + 1).tolist()
    points = grid_points(shape).reshape(*shape[::-1], 3)
    covered = np.zeros([max(length - 1, 1) for length in shape[::-1]], bool)
    for i in filled:
        axes = list(zip(extents[i].tolist(), shape, strict=True))[::-1]
        covered[tuple(slice(low, high + (length == 1)) for (low, high), length in axes)] = True
        if pieces[i].find("Points/DataArray") is not None:
            box = points[tuple(slice(low, high + 1) for (low, high), _ in axes)]
            box[:] = _points(pieces[i], arrays).reshape(box.shape)
    if not covered.all():
        raise ValueError("the pieces do not fill their grid")
    mesh.add_elements(grid_cells(shape))
    mesh.add_nodes(points.reshape(-1, 3))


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
