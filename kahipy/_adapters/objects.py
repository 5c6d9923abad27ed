"""Whatever the calls accept as a graph. An object of a library implies that the library is imported."""

import os
import sys
from typing import Any

from kahipy._errors import ArgumentError, InputError
from kahipy._formats.options import ReadOptions
from kahipy._formats.reading import read_file
from kahipy._graph import Graph

DEFAULTS = ReadOptions()


def as_graph(anything: Any, reading: ReadOptions = DEFAULTS) -> Graph:
    """A Graph, a path, or a matrix, graph, frame or mesh of another library, as a Graph."""
    if isinstance(anything, str | os.PathLike):
        return read_file(anything, reading)
    if reading.format is not None:
        raise ArgumentError("format applies only to a graph that is given as a path.")
    return _converted(anything, reading)


def _converted(anything: Any, reading: ReadOptions) -> Graph:
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(anything):
        from kahipy._graph.sparse import graph_from_matrix

        return graph_from_matrix(anything, **reading.only("pattern", "a matrix"))
    if _is(anything, "pandas", "DataFrame") or _is(anything, "polars", "DataFrame"):
        from kahipy._adapters.frames import from_frame

        return from_frame(anything, **reading.only("columns", "a data frame"))
    if _is(anything, "polars", "LazyFrame"):
        raise InputError("the graph is a LazyFrame. Pass its .collect().")
    reading.only(None, f"a {type(anything).__name__}")
    if isinstance(anything, Graph):
        return anything
    if is_network(anything):
        from kahipy._adapters.networks import from_igraph, from_networkx

        return from_igraph(anything) if _is(anything, "igraph", "Graph") else from_networkx(anything)
    if _is(anything, "meshio", "Mesh"):
        from kahipy._adapters.meshes import from_meshio

        return from_meshio(anything)
    raise InputError(
        "the graph must be a kahipy.Graph, a path, a scipy sparse matrix, a networkx or igraph graph, a "
        f"pandas or polars DataFrame, or a meshio mesh, not {type(anything).__name__}. Use Graph.from_edges "
        "for pairs of nodes, Graph.from_csr for adjacency arrays, and scipy.sparse.csr_array for a dense "
        "matrix."
    )


def _is(anything: Any, library: str, kind: str) -> bool:
    return isinstance(anything, getattr(sys.modules.get(library), kind, ()))


def is_network(anything: Any) -> bool:
    return _is(anything, "networkx", "Graph") or _is(anything, "igraph", "Graph")
