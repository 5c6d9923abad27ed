"""Element meshes in the formats of meshio."""

import io
import os
import re
import tempfile
import warnings
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from typing import Any

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._errors import InputError
from kahipy._files.findings import HARMLESS, Findings
from kahipy._files.source import Source, load_text
from kahipy._formats.extras import explained, imported
from kahipy._formats.marks import mesh_kind
from kahipy._formats.meshes import metis
from kahipy._graph import Graph
from kahipy._graph.arrays import check_ids
from kahipy._graph.building import graph_of_mesh
from kahipy._graph.mesh import flattened
from kahipy._graph.records import Mesh

# On a file that was cut short, these readers wait at its end for ever. True where they take text.
ENDLESS_READERS = {"ansys": False, "mdpa": False, "ply": False, "off": True, "tecplot": True}
MOST_READS_AT_END = 1000
COUNTING_FROM_0 = ("vtk", "vtu", "xdmf", "dolfin-xml", "ply", "off", "su2")


class Finite(io.FileIO):
    """A file that ends a reader's wait for more."""

    _reads_at_end = 0

    def readinto(self, buffer: Any) -> int | None:
        count = super().readinto(buffer)
        self._reads_at_end += not count
        if self._reads_at_end > MOST_READS_AT_END:
            raise EOFError("the file ends too early")
        return count


def read(source: Source, findings: Findings) -> Graph:
    """For text that was unpacked, recoded or piped, since most of meshio's readers need a real file."""
    if (kind := mesh_kind(source.data, source.suffix)) is None:
        return metis.read(source, findings)
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "mesh" + (source.suffix if kind in ("tetgen", "ugrid") else ""))
        with open(path, "wb") as file:
            file.write(source.data.lstrip())
        return read_path(path, kind, findings)


def read_path(path: str, kind: str, findings: Findings) -> Graph:
    """meshio.read would print its complaint and exit, so this calls the reader itself."""
    reader = imported(f"meshio.{kind.partition('-')[0]}", f"a mesh in the format {kind}", findings).read
    said = io.StringIO()
    try:
        with ExitStack() as stack, redirect_stdout(said), redirect_stderr(said), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            mesh = reader(_opened(path, kind, stack, findings))
    except (InputError, MemoryError):
        raise
    except ModuleNotFoundError as error:
        cause = f"reading a mesh in the format {kind} needs {error.name}"
        raise findings.fatal(0, cause, f"Run: pip install {error.name}") from None
    except Exception as error:  # meshio has few errors of its own for damaged files
        raise findings.fatal(0, f"meshio cannot read this as {kind}: {explained(error)}") from error
    if remark := re.sub(r"\x1b\[[\d;]*m|Warning:", "", said.getvalue()).strip():
        findings.add(HARMLESS, 0, f"meshio says: {explained(Exception(remark))}")
    try:
        return graph_of_meshio(mesh)._numbered_from(0 if kind in COUNTING_FROM_0 else 1)
    except InputError as error:
        raise findings.fatal(0, str(error)) from None


def graph_of_meshio(mesh: Any) -> Graph:
    """Each point is a node, and each cell of any dimension an element, in meshio's order."""
    blocks = [
        flattened(
            [np.concatenate(faces) for faces in block.data] if "polyhedron" in block.type else block.data
        )
        for block in mesh.cells
        if len(block.data)
    ]
    if not blocks:
        raise InputError("the mesh has no elements that meshio knows.")
    sizes = np.concatenate([sizes for sizes, _ in blocks])
    nodes = np.concatenate([nodes.astype(np.int64) for _, nodes in blocks])
    points = np.array(mesh.points, dtype=np.float64)
    check_ids("the mesh", nodes, len(points))
    is_drawable = points.ndim == 2 and np.isfinite(points).all()
    elements = Mesh(
        np.append(0, np.cumsum(sizes)), nodes.astype(NODE), points[:, :3] if is_drawable else None
    )
    return graph_of_mesh(len(points), elements)


def _opened(path: str, kind: str, stack: ExitStack, findings: Findings) -> Any:
    if kind == "abaqus":
        return _abaqus_text(path, findings)
    if kind not in ENDLESS_READERS:
        return path
    file = stack.enter_context(io.BufferedReader(Finite(path)))
    return stack.enter_context(io.TextIOWrapper(file, "latin-1")) if ENDLESS_READERS[kind] else file


def _abaqus_text(path: str, findings: Findings) -> io.StringIO:
    """meshio ends a list at a comment, keeps only the last list of nodes, and generates nothing."""
    text = re.sub(r"(?m)^[ \t]*(?:\*\*.*)?", "", load_text(path, findings).decode())
    keywords = [word.strip().lower() for word in re.findall(r"(?m)^\*([^,\n]*)", text)]
    if max(map(keywords.count, ("node", "instance"))) > 1 or {"elgen", "elcopy", "ngen"} & set(keywords):
        cause = (
            "the model has several parts or lists of nodes, or generates some, and meshio would mix them up"
        )
        raise findings.fatal(0, cause, "Export it flat, with one *Node list, or in another format.")
    stream = io.StringIO(text)
    stream.name = path  # *Include is relative to it
    return stream
