"""The cut of a partition."""

import numpy as np

from kahipy._core.dtypes import Labels
from kahipy._graph.edges import arc_tails
from kahipy._graph.graph import Graph


def edge_cut(graph: Graph, partition: Labels) -> int | float:
    """The weight of the edges between different blocks; their number if the graph has no edge weights."""
    tails, heads = arc_tails(graph._arrays.xadj), graph._arrays.adjncy
    cut = partition[tails] < partition[heads]
    if graph._edge_weights is None:
        return int(np.count_nonzero(cut))
    weight = float(graph._edge_weights[cut].sum())
    return int(weight) if weight.is_integer() else weight
