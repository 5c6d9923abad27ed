"""CGNS files in HDF5."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cells import grid_cells, typed_cells
from kahipy._formats.meshes.containers.opening import hdf5_file, loaded
from kahipy._formats.meshes.cursor import whole

# The nodes of the element types from 2 on; 0 for MIXED, NGON_n and NFACE_n.
SIZES = (
    "1 2 3 3 6 4 8 9 4 10 5 14 6 15 18 8 20 27 0 13 0 0 4 9 10 12 16 16 20 21 29 30 24 38 40 32 56 64 5 12 "
    "15 16 25 22 34 35 29 50 55 33 66 75 44 98 125"
)
SIZE_OF_TYPE = {kind: int(size) for kind, size in enumerate(SIZES.split(), 2) if size != "0"}
MIXED = 20


def read(source: Source, mesh: Assembly) -> None:
    with hdf5_file(source.path, mesh.findings) as file:
        for zone in (zone for base in _groups(file) for zone in _groups(base, "GridCoordinates")):
            mesh.begin_part()
            grid = zone["GridCoordinates"]
            axes = [_data(grid[name]) for name in sorted(grid) if name.startswith("Coordinate")]
            mesh.add_nodes(np.column_stack([axis.ravel() for axis in axes]))
            if axes[0].ndim > 1:
                mesh.add_elements(grid_cells(axes[0].shape[::-1]) + 1)
            for section in sorted(_groups(zone, "ElementRange"), key=lambda s: _data(s["ElementRange"])[0]):
                _read_section(section, mesh)
            if len(_groups(zone.get("ZoneGridConnectivity", {}))):
                mesh.note_unjoined(f"the nodes at the interfaces of the zone {zone.name!r}")


def _groups(parent: Any, having: str | None = None) -> list[Any]:
    groups = [child for child in parent.values() if hasattr(child, "values")]
    return [group for group in groups if having is None or having in group]


def _data(node: Any) -> NDArray[Any]:
    return loaded(node[" data"])


def _read_section(section: Any, mesh: Assembly) -> None:
    first, last = _data(section["ElementRange"]).tolist()
    words = whole(_data(section["ElementConnectivity"]))
    kind = int(_data(section)[0]) if " data" in section else None  # meshio leaves it out
    if kind == MIXED:
        mesh.add_elements(*typed_cells(words, SIZE_OF_TYPE))
    elif kind is None or kind in SIZE_OF_TYPE:
        mesh.add_elements(words.reshape(last - first + 1, -1))
    else:
        cause = f"elements of type {kind}, such as polyhedra, are not supported in CGNS"
        raise mesh.findings.fatal(0, cause, "Save them as .vtu.")
