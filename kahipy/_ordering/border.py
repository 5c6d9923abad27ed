"""The border of a matrix: long rows that reach all over an otherwise even graph."""

import math

import numpy as np

from kahipy._core.csr import Csr
from kahipy._core.dtypes import NODE, NodeIds
from kahipy._core.workspace import Workspace
from kahipy._ordering.dissection import SEPARATOR, Domain
from kahipy._ordering.dissector import Dissector
from kahipy._ordering.elimination import Elimination
from kahipy._ordering.presets import OrderingPreset

# A row is long with this many entries, and with this many times the median.
LONG_ROW = 40
LONG_FACTOR = 8
# Long rows slow the ordering down once they hold this share of the arcs.
BURDEN = 0.1
# The other rows are even if nearly all have at most this many times the median. A social graph's are not.
EVEN_FACTOR = 3


def border_rows(graph: Csr, fixed: int, preset: OrderingPreset, seed: int, workspace: Workspace) -> NodeIds:
    """The long rows that a first separator takes. They would come last, and be in the halo of every piece."""
    none, whole = np.empty(0, NODE), Domain(0, graph.n - fixed)
    degrees = np.diff(graph.arrays()[0])[: whole.end]
    if degrees.max(initial=0) <= LONG_ROW or whole.end <= preset.leaf_nodes:
        return none
    median = np.median(degrees)
    long = degrees > max(LONG_ROW, LONG_FACTOR * median)
    if (
        degrees[long].sum() < BURDEN * degrees.sum()
        or np.percentile(degrees[~long], 99) > EVEN_FACTOR * median
    ):
        return none
    dissector = Dissector(workspace, Elimination(graph, fixed=fixed), preset, seed)
    rating, _, labels = dissector.propose(whole, range(1))
    return np.flatnonzero(long & (labels == SEPARATOR)).astype(NODE) if rating < math.inf else none
