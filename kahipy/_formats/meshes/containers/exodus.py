"""Exodus II files."""

import os
import re

import numpy as np

from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.containers.opening import loaded, netcdf_file
from kahipy._formats.meshes.cursor import whole


def read(source: Source, mesh: Assembly) -> None:
    # An absolute path, since netCDF would fetch a name that looks like a URL.
    with netcdf_file(os.path.abspath(source.path), mesh.findings) as file:
        variables = file.variables
        axes = [loaded(variables[name]) for name in ("coordx", "coordy", "coordz") if name in variables]
        mesh.add_nodes(np.transpose(axes or loaded(variables["coord"])))
        blocks = (re.fullmatch(r"(connect|facconn)(\d+)", name) for name in variables)
        for number in sorted({int(block[2]) for block in blocks if block}):
            # Polygons and polyhedra have the number of their nodes or faces apart.
            sizes = (
                whole(loaded(variables[f"ebepecnt{number}"])) if f"ebepecnt{number}" in variables else None
            )
            if f"connect{number}" in variables:
                mesh.add_elements(loaded(variables[f"connect{number}"]), sizes)
            else:
                raise mesh.findings.fatal(0, "polyhedra are not supported in Exodus", "Save them as .vtu.")
