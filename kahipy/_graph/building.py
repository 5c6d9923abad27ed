"""The graphs of named edges and of elements, which files and objects share."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._graph.cliques import join_cliques
from kahipy._graph.edges import join_pairs
from kahipy._graph.graph import Graph
from kahipy._graph.records import Mesh


def graph_of_named_edges(names: Sequence[Any], edges: Iterable[tuple[Any, Any]]) -> Graph:
    ids = {name: v for v, name in enumerate(names)}
    ends = np.fromiter((ids[end] for edge in edges for end in edge), dtype=NODE)
    return Graph(join_pairs(len(names), ends[0::2], ends[1::2]).arrays, names)


def graph_of_mesh(n: int, mesh: Mesh, links: Mesh | None = None) -> Graph:
    """Links join their nodes as elements do, but are no part of the mesh."""
    starts, nodes = mesh.starts, mesh.nodes
    if links is not None:
        starts, nodes = np.append(starts, links.starts[1:] + starts[-1]), np.append(nodes, links.nodes)
    return Graph(join_cliques(n, starts, nodes, "element"), mesh=mesh)
