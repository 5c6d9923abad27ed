"""The graph that the search works on: smaller than the user's, and with the constraints built in."""

import numpy as np
from numpy.typing import NDArray

from kahipy._coarsening.graph_level import GraphLevel
from kahipy._coarsening.twins import Twins
from kahipy._core.components import component_roots
from kahipy._core.csr import Csr
from kahipy._core.dtypes import BLOCK, NODE, WEIGHT, Labels, NodeIds
from kahipy._core.random import Random
from kahipy._core.separator import Limits
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._graph.edges import arc_tails, join_pairs
from kahipy._search.constraints import FREE, Constraints
from kahipy._search.dead_ends import dead_end_roots
from kahipy._search.locality import renumbered, scatter

CUT = -1  # the gene of a node that lies in the separator whatever the search does

# Below this share of nodes with a twin, merging costs more than the smaller graph saves.
_WORTHWHILE_TWINS = 0.2
_FEW_PROTECTED = 0.04  # of the weight
# A graph is renumbered if it has too many nodes for the cache, and their ids say little about their place.
_CACHED_NODES = 30_000
_SCATTERED = 0.4


class Reduction:
    """Each step replaces `graph`. Its nodes are genes, and no two protected ones are neighbours."""

    def __init__(self, graph: Csr, constraints: Constraints, k: int) -> None:
        self.graph = graph if constraints.costs is None else graph.with_costs(constraints.costs)
        self.gene_of: NodeIds | None = None  # per node of the input, unless the two are the same
        self.fixed: Labels | None = None  # per gene, the user's label or FREE
        if constraints.fixed is not None or constraints.protected is not None:
            self._protect(constraints, k)

    def drop_components(self, most: int, limit: int, start: Labels | None) -> None:
        """A connected block lies in one component. Keep the dearest by the nodes that fit a block, and those
        with protected nodes or a block of the start, whose separator is FREE."""
        roots = component_roots(self.graph, np.ones(self.graph.n, np.bool_))
        fits = self.graph.arrays()[2] <= limit
        costs = group_sums(roots[fits], self.graph.cost_array()[fits], self.graph.n)
        costs[np.setdiff1d(roots, roots[fits])] = -1
        ranked = np.flatnonzero(roots == np.arange(self.graph.n))
        ranked = ranked[np.argsort(-costs[ranked], kind="stable")]
        is_kept = costs >= self.graph.penalty
        is_kept[ranked[:most]] = True
        if start is not None:
            is_kept[roots[start != FREE]] = True
        self._merge(np.where(is_kept[roots], np.arange(self.graph.n), CUT))

    def fold_dead_ends(self, heaviest: int, start: Labels | None) -> None:
        """With connected blocks, a dead end shares the fate of the node that it hangs on, unless the start
        parts them. A block that must link many protected nodes may fit only without its dead ends."""
        if self.graph.arrays()[2][self._protected()].sum() > _FEW_PROTECTED * self.graph.total_weight:
            return
        roots = dead_end_roots(self.graph, heaviest)
        if start is not None:
            is_parted = np.isin(roots, roots[start != start[roots]])
            roots[is_parted] = np.flatnonzero(is_parted)
        self._merge(roots)

    def merge_twins(self, heaviest: int, least_genes: int, start: Labels | None) -> bool:
        """Whether it did. Twins that the start labels differently stay apart."""
        twins = Twins(Workspace(self.graph.n, 2, Random(0), Stop()))
        if self.graph.total_cost >= self.graph.penalty or twins.share(self.graph) < _WORTHWHILE_TWINS:
            return False
        level = GraphLevel(self.graph, Limits(2))
        if start is not None:
            level.block_cut_edges(start)
        merged = twins(level, heaviest).graph
        if merged.n >= least_genes:
            self._follow(merged, level.coarse_node_array())
        return merged.n >= least_genes

    def renumber(self) -> None:
        if self.graph.n > _CACHED_NODES and scatter(self.graph) > _SCATTERED:
            graph, new_ids = renumbered(self.graph)
            self._follow(self._priced(graph, new_ids), new_ids)

    def genome_of(self, labels: Labels, k: int) -> Labels:
        """A gene lies in the separator if one of its nodes does, or else in the block that they share."""
        if self.gene_of is None:
            return labels
        genome = np.empty(self.graph.n + 1, BLOCK)
        genome[self.gene_of] = labels
        genome[self.gene_of[labels == k]] = k
        return genome[:-1]

    def _protected(self) -> NDArray[np.bool_]:
        return self.graph.cost_array() >= self.graph.penalty

    def _protect(self, constraints: Constraints, k: int) -> None:
        """Protected neighbours share a block, so they merge. A node between two fixed blocks must be cut."""
        fixed = np.full(self.graph.n, FREE, BLOCK) if constraints.fixed is None else constraints.fixed
        is_cut = fixed == k
        self.fixed = np.where(is_cut, FREE, fixed).astype(BLOCK)
        is_protected = self.fixed != FREE
        if constraints.protected is not None:
            is_protected |= constraints.protected
        costs = self.graph.cost_array()
        penalty = int(costs[~is_protected].sum()) + 1
        self.graph = self.graph.with_costs(np.where(is_protected, penalty, costs), penalty)
        self._merge(np.where(is_cut, CUT, component_roots(self.graph, is_protected)))
        xadj, adjncy, _, _ = self.graph.arrays()
        tails, blocks = arc_tails(xadj), self.fixed[adjncy]
        tails, blocks = tails[blocks != FREE], blocks[blocks != FREE]
        between = tails[1:][(tails[1:] == tails[:-1]) & (blocks[1:] != blocks[:-1])]
        roots = np.arange(self.graph.n)
        roots[between] = CUT
        self._merge(roots)

    def _merge(self, roots: NDArray[np.integer]) -> None:
        """Join each gene to its root, which is its own root, and take out those whose root is CUT."""
        is_root = roots == np.arange(self.graph.n)
        if is_root.all():
            return
        count = int(is_root.sum())
        image = np.append(np.cumsum(is_root) - 1, CUT).astype(NODE)[roots]
        xadj, adjncy, weights, _ = self.graph.arrays()
        tails, heads = image[arc_tails(xadj)], image[adjncy]
        is_edge = (tails != CUT) & (tails < heads)
        xadj, adjncy, _ = join_pairs(count, tails[is_edge], heads[is_edge]).arrays
        self._follow(self._priced(Csr(xadj, adjncy, group_sums(image, weights, count)), image), image)

    def _priced(self, graph: Csr, image: NodeIds) -> Csr:
        if not self.graph.has_costs:
            return graph
        costs = np.minimum(group_sums(image, self.graph.cost_array(), graph.n), self.graph.penalty)
        return graph.with_costs(costs, self.graph.penalty)

    def _follow(self, graph: Csr, image: NodeIds) -> None:
        if self.fixed is not None:
            fixed = np.full(graph.n + 1, FREE, BLOCK)
            fixed[image[self.fixed != FREE]] = self.fixed[self.fixed != FREE]
            self.fixed = fixed[:-1]
        self.graph = graph
        self.gene_of = image if self.gene_of is None else np.append(image, NODE(CUT))[self.gene_of]


def group_sums(groups: NodeIds, values: NDArray[np.int64], count: int) -> NDArray[np.int64]:
    """Exact, which np.bincount is not. The values of CUT are left out."""
    sums = np.zeros(count + 1, WEIGHT)
    np.add.at(sums, groups, values)
    return sums[:-1]
