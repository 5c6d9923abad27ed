"""Which reader a mesh goes to."""

import importlib
from typing import NamedTuple

import numpy as np

from kahipy._errors import InputError
from kahipy._files.findings import FATAL, Findings
from kahipy._files.source import Source, as_text, load_plain, with_plain_blanks
from kahipy._formats.extras import explained
from kahipy._formats.marks import mesh_kind
from kahipy._formats.meshes import metis
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cursor import DAMAGED
from kahipy._graph import Graph

TEXT, EITHER, CONTAINER = range(3)


class Kind(NamedTuple):
    module: str  # whose `read` takes a source and an assembly
    title: str
    content: int = TEXT
    first_id: int = 1


# By the names of `marks.mesh_kind`.
KINDS = {
    "abaqus": Kind("decks.abaqus", "Abaqus"),
    "nastran": Kind("decks.nastran", "Nastran"),
    "permas": Kind("decks.permas", "PERMAS"),
    "mdpa": Kind("decks.kratos", "Kratos"),
    "gmsh": Kind("generators.gmsh", "Gmsh", EITHER),
    "medit": Kind("generators.medit", "Medit", EITHER),
    "netgen": Kind("generators.netgen", "Netgen"),
    "tetgen": Kind("generators.tetgen", "TetGen"),
    "ugrid": Kind("generators.ugrid", "UGRID", EITHER),
    "avsucd": Kind("solvers.avs", "AVS UCD"),
    "dolfin": Kind("solvers.dolfin", "DOLFIN", first_id=0),
    "flac3d": Kind("solvers.flac3d", "FLAC3D", EITHER),
    "fluent": Kind("solvers.fluent", "Fluent", EITHER),
    "su2": Kind("solvers.su2", "SU2", first_id=0),
    "tecplot": Kind("solvers.tecplot", "Tecplot"),
    "obj": Kind("surfaces.obj", "OBJ"),
    "off": Kind("surfaces.off", "OFF", first_id=0),
    "ply": Kind("surfaces.ply", "PLY", EITHER, 0),
    "stl": Kind("surfaces.stl", "STL", EITHER),
    "vtk": Kind("vtk.legacy", "VTK", EITHER, 0),
    "vtu": Kind("vtk.markup", "VTK's XML", EITHER, 0),
    "xdmf": Kind("containers.xdmf", "XDMF", first_id=0),
    "cgns": Kind("containers.cgns", "CGNS", CONTAINER),
    "exodus": Kind("containers.exodus", "Exodus", CONTAINER),
    "h5m": Kind("containers.moab", "MOAB", CONTAINER),
    "med": Kind("containers.med", "MED", CONTAINER),
}


def read(source: Source, findings: Findings) -> Graph:
    """For text that was unpacked, recoded or piped."""
    if (kind := mesh_kind(source.data, source.suffix)) is None:
        return metis.read(source, findings)
    return _read(source, KINDS[kind], findings)


def read_path(path: str, kind: str, findings: Findings) -> Graph:
    content = KINDS[kind].content
    source = Source(b"", "", path=path) if content == CONTAINER else load_plain(path, findings)
    if content == TEXT or (content == EITHER and b"\0" not in source.data):
        source = as_text(source, findings)
    return _read(source, KINDS[kind], findings)


def _read(source: Source, kind: Kind, findings: Findings) -> Graph:
    reader = importlib.import_module(f"{__package__}.{kind.module}").read
    assembly = Assembly(findings, kind.first_id)
    if b"\0" not in source.data:
        source = source._replace(data=with_plain_blanks(source.data))
    try:
        with np.errstate(all="ignore"):
            reader(source, assembly)
    except InputError as error:
        if findings.worst < FATAL:  # the fault is in a file that this one refers to
            findings.add(FATAL, 0, str(error))
        raise
    except (MemoryError, Warning):
        raise
    except Exception as error:  # int, numpy, the XML parser, zlib and h5py each have their own
        raise findings.fatal(0, f"cannot read this as {kind.title}: {explained(error)}", DAMAGED) from error
    return assembly.graph()
