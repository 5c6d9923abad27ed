"""Salome's MED files."""

import numpy as np

from kahipy._files.findings import quoted
from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.containers.opening import hdf5_file, loaded
from kahipy._formats.meshes.cursor import whole


def read(source: Source, mesh: Assembly) -> None:
    with hdf5_file(source.path, mesh.findings) as file:
        group = file["ENS_MAA"]
        for what in ("meshes", "time steps"):
            if "NOE" not in group:
                if len(group) != 1:
                    raise mesh.findings.fatal(0, f"the file has {len(group)} {what}", "Export just one.")
                (group,) = group.values()
        # Tables are stored column by column.
        coordinates = group["NOE/COO"]
        mesh.add_nodes(loaded(coordinates).reshape(-1, coordinates.attrs["NBR"]).T)
        for kind, cells in group["MAI"].items():
            if "NOD" not in cells:
                raise mesh.findings.fatal(0, f"the cells {quoted(kind)} are not given by their nodes")
            nodes = loaded(cells["NOD"])
            if "INN" not in cells:
                mesh.add_elements(nodes.reshape(-1, cells["NOD"].attrs["NBR"]).T)
                continue
            starts = whole(loaded(cells["INN"]))  # of polygons, or of the faces of polyhedra
            mesh.add_elements(nodes, np.diff(starts[loaded(cells["IFN"]) - 1] if "IFN" in cells else starts))
