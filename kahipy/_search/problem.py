"""A separator problem, reduced to the form that the search works on."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

from kahipy._coarsening.level import Level
from kahipy._coarsening.twins import Twins
from kahipy._core.balance import Share, block_limit, block_minimum
from kahipy._core.csr import Csr
from kahipy._core.dtypes import BLOCK, Labels, NodeIds
from kahipy._core.random import Random
from kahipy._core.separator import Limits, Separator
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._graph import Graph
from kahipy._initial.exact import MOST_NODES
from kahipy._refinement.balancing import Balancing
from kahipy._search.locality import renumbered, scatter

# The kinds of graph that have starts and moves of their own. Every graph is of the first.
Kind = Literal["any", "hubs", "irregular", "plain"]

# Below this share of nodes with a twin, merging costs more than the smaller graph saves.
_WORTHWHILE_TWINS = 0.2
# Merged twins stay below this part of the block limit, so that blocks can still be filled.
_HEAVIEST_TWINS = 1 / 8
# A graph has hubs if some node has this many times the mean degree, and those with half as much hold this
# share of the arcs. A mesh with a few such nodes gains nothing from the searches for hubs.
_HUB_DEGREE = 8
_HUB_ARCS = 0.01
# A graph is irregular if it has hubs, or this share of its nodes lie in chains and dead ends, as roads do.
_CHAIN_NODES = 0.12
# Smaller blocks have no natural cuts to follow, so any graph is plain to them.
_LEAST_BLOCK_NODES = 100
# A graph is renumbered if it has too many nodes for the cache, and their ids say little about their place.
_CACHED_NODES = 30_000
_SCATTERED = 0.3


def _kinds(degrees: NDArray[np.int64], blocks: int) -> set[Kind]:
    arcs, n = degrees.sum(), len(degrees)
    hub = _HUB_DEGREE * arcs / max(n, 1)
    has_hubs = degrees.max(initial=0) >= hub and degrees[degrees >= hub / 2].sum() >= _HUB_ARCS * arcs
    is_irregular = has_hubs or np.count_nonzero(degrees <= 2) > _CHAIN_NODES * n
    shape: Kind = "irregular" if is_irregular and n >= _LEAST_BLOCK_NODES * blocks else "plain"
    return {"any", shape, "hubs"} if has_hubs else {"any", shape}


class Problem:
    """Immutable, so threads share it.

    The search sees `reduced`, the graph with twins merged and neighbours numbered alike, and `blocks` blocks:
    more blocks than nodes could only be empty.
    A genome labels the nodes of `reduced`, with `blocks` for the separator.
    """

    def __init__(
        self,
        graph: Graph,
        k: int,
        imbalance: Share,
        min_block_size: Share = 0,
        start: Labels | None = None,
        *,
        reduces: bool = True,
    ) -> None:
        self.graph = graph
        self.k = k
        self.start = start
        self.input = Csr(*graph._arrays)
        total = self.input.total_weight
        self.block_limit = block_limit(total, k, imbalance)
        self.block_minimum = block_minimum(total, k, min_block_size)
        self.blocks = max(min(k, graph.n), 1)
        self._block_ids = self._choose_block_ids()
        self.reduced = self.input
        self._gene_of: NodeIds | None = None
        if reduces and self.blocks > 1:
            self._merge_twins()
            self._renumber()
        self.genome_length = self.reduced.n
        self.mean_node_weight = total / max(self.reduced.n, 1)
        xadj, _, node_weights, _ = self.reduced.arrays()
        self.has_weightless_nodes = not node_weights.all()
        self.kinds = _kinds(np.diff(xadj), self.blocks)

    def limits(self) -> Limits:
        maximum = min(self.block_limit, self.input.total_weight)
        return Limits(self.blocks, maximum, min(self.block_minimum, maximum))

    def suits(self, kind: Kind, most_edges: int) -> bool:
        return kind in self.kinds and self.reduced.m <= most_edges

    def is_settled_by(self, cost: tuple[int, int]) -> bool:
        """Whether a solution of this shortfall and weight leaves nothing to search for."""
        return cost == (0, 0) or self.blocks == 1

    def start_genome(self) -> Labels:
        assert self.start is not None
        labels = np.searchsorted(self._block_ids, self.start).astype(BLOCK)
        if self._gene_of is None:
            return labels
        genome = np.empty(self.genome_length, BLOCK)
        genome[self._gene_of] = labels
        return genome

    def expand(self, genome: Labels) -> Labels:
        """The genome on the input graph."""
        return genome if self._gene_of is None else genome[self._gene_of]

    def finish(self, genome: Labels) -> Labels:
        """The user's labels. Twins may part here, so that a block at its limit still takes some of them."""
        if self.reduced.n == self.input.n:
            return self.rename(self.expand(genome))
        separator = Separator(self.input, self.limits())
        separator.load(self.expand(genome))
        Balancing(Workspace(self.input.n, self.blocks, Random(0), Stop()), fills=False)(separator)
        return self.rename(separator.label_array())

    def weight_of(self, labels: Labels) -> int:
        return int(self.graph._arrays.node_weights[labels == self.k].sum())

    def rename(self, labels: Labels) -> Labels:
        """Labels in 0..blocks as the user's labels in 0..k."""
        return labels if self.blocks == self.k else self._block_ids[labels]

    def _choose_block_ids(self) -> Labels:
        """The user's label for each of ours, in rising order. The blocks of `start` keep their ids."""
        ids = np.arange(self.blocks, dtype=BLOCK)
        if self.start is not None and self.blocks < self.k:
            used = np.unique(self.start[self.start < self.k])
            ids = np.union1d(used, np.setdiff1d(ids, used)[: self.blocks - len(used)])
        return np.append(ids, self.k).astype(BLOCK)

    def _merge_twins(self) -> None:
        twins = Twins(Workspace(self.input.n, 2, Random(0), Stop()))
        if self.input.n <= MOST_NODES or twins.share(self.input) < _WORTHWHILE_TWINS:
            return
        level = Level(self.input, Limits(2))
        if self.start is not None:
            level.block_cut_edges(self.start)
        heaviest = int(_HEAVIEST_TWINS * min(self.block_limit, self.input.total_weight))
        reduced = twins(level, heaviest).graph
        if reduced.n >= 4 * self.blocks:
            self.reduced = reduced
            self._gene_of = level.coarse_node_array()

    def _renumber(self) -> None:
        if self.reduced.n > _CACHED_NODES and scatter(self.reduced) > _SCATTERED:
            self.reduced, new_ids = renumbered(self.reduced)
            self._gene_of = new_ids if self._gene_of is None else new_ids[self._gene_of]
