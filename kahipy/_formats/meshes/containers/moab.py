"""MOAB's .h5m files."""

import numpy as np

from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.containers.opening import hdf5_file, loaded


def read(source: Source, mesh: Assembly) -> None:
    with hdf5_file(source.path, mesh.findings) as file:
        coordinates = file["tstt/nodes/coordinates"]
        points = loaded(coordinates)
        mesh.add_nodes(points, np.arange(len(points)) + int(coordinates.attrs.get("start_id", 1)))
        blocks = file["tstt/elements"]
        if any(name.startswith("Polyhedron") for name in blocks):
            raise mesh.findings.fatal(0, "polyhedra are not supported in MOAB files", "Save them as .vtu.")
        tables = [block["connectivity"] for block in blocks.values()]
        for table in sorted(tables, key=lambda table: int(table.attrs.get("start_id", 0))):
            mesh.add_elements(loaded(table))
