"""XDMF files, whose arrays are in the XML, in HDF5 files or in raw ones."""

import math
import re
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from kahipy._files.findings import Findings, quoted
from kahipy._files.source import Source, load_plain
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.beside import path_beside
from kahipy._formats.meshes.cells import typed_cells
from kahipy._formats.meshes.containers.opening import hdf5_file, loaded
from kahipy._formats.meshes.cursor import Cursor, whole
from kahipy._formats.words.markup import parse_xml

SIZE_OF_NAME = dict(triangle=3, quadrilateral=4, tetrahedron=4, pyramid=5, wedge=6, hexahedron=8)
# In a mixed topology. Points, lines and polygons come with their size.
SIZE_OF_TYPE = {
    **{4: 3, 5: 4, 6: 4, 7: 5, 8: 6, 9: 8, 34: 3, 35: 9, 36: 6, 37: 8, 38: 10, 39: 13, 40: 15, 41: 18},
    **{48: 20, 49: 24, 50: 27, 51: 64, 52: 125, 53: 216, 54: 343, 55: 512, 56: 729, 57: 1000, 64: 1331},
}
COUNTED_TYPES = (1, 2, 3)


def read(source: Source, mesh: Assembly) -> None:
    root = parse_xml(source.data, mesh.findings)
    items = Items(root, source.path, mesh.findings)
    grids = _grids(root)
    if len(grids) != 1:
        cause = f"the file has {len(grids)} grids with a topology and a geometry of their own"
        raise mesh.findings.fatal(0, cause, "Export just one.")
    geometry, topology = (next(grids[0].iterfind(tag)) for tag in ("Geometry", "Topology"))
    name = topology.get("TopologyType", topology.get("Type", "")).lower()
    if name.endswith("mesh") or name == "polyhedron":
        raise mesh.findings.fatal(0, f"the topology {quoted(name)} is not supported", "Save it as .vtu.")
    axes = [items.values(item) for item in geometry.iterfind("DataItem")]
    width = 2 if geometry.get("GeometryType", geometry.get("Type", "")).upper() == "XY" else 3
    mesh.add_nodes(np.column_stack(axes) if len(axes) > 1 else axes[0].reshape(-1, width))
    (item,) = topology.iterfind("DataItem")
    words = whole(items.values(item))
    base = int(topology.get("BaseOffset", 0))
    if name == "mixed":
        nodes, sizes = typed_cells(words.ravel(), SIZE_OF_TYPE, COUNTED_TYPES)
        mesh.add_elements(nodes - base, sizes)
    else:
        digits = re.search(r"\d+$", name)
        size = int(digits[0]) if digits else SIZE_OF_NAME.get(name) or int(topology.get("NodesPerElement", 0))
        mesh.add_elements((words if words.ndim == 2 and not size else words.reshape(-1, size or 1)) - base)


def _grids(parent: Element) -> list[Element]:
    """Of a series in time, only the first."""
    if parent.find("Topology") is not None and parent.find("Geometry") is not None and parent.tag == "Grid":
        return [parent]
    grids = [grid for child in parent if child.tag in ("Domain", "Grid") for grid in _grids(child)]
    is_series = parent.get("CollectionType") == "Temporal"
    return next(filter(None, map(_grids, parent.iterfind("Grid"))), []) if is_series else grids


class Items:
    def __init__(self, root: Element, path: str, findings: Findings) -> None:
        self._root, self._path, self._findings = root, path, findings

    def values(self, item: Element) -> NDArray[Any]:
        if reference := item.get("Reference"):
            path = ((item.text or "") if reference == "XML" else reference).strip()
            (item,) = self._root.findall(path.removeprefix("/Xdmf/"))
        if item.get("ItemType", "Uniform") != "Uniform" or "Reference" in item.attrib:
            raise self._findings.fatal(0, "arrays that are computed from others are not supported")
        text, layout = (item.text or "").strip(), item.get("Format", "XML").upper()
        shape = [int(word) for word in item.attrib["Dimensions"].split()]
        if layout == "HDF":
            name, _, dataset = text.rpartition(":")
            with hdf5_file(path_beside(name, [self._path], self._findings), self._findings) as file:
                return loaded(file[dataset]).reshape(shape)
        if layout == "XML":
            return Cursor(text.encode(), self._findings).rows().values.reshape(shape)
        raw = load_plain(path_beside(text, [self._path, ""], self._findings), self._findings)
        cursor = Cursor(raw.data, self._findings)
        cursor.byte_order = ">" if item.get("Endian") == "Big" else "<"
        cursor.position = int(item.get("Seek", 0))
        kind = item.get("NumberType", item.get("DataType", "Float"))[0].lower()
        return cursor.numbers(math.prod(shape), kind + item.get("Precision", "4")).reshape(shape)
