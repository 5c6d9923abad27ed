"""A separator problem, reduced to the form that the search works on."""

import copy
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kahipy._core.balance import Share
from kahipy._core.components import component_roots
from kahipy._core.csr import Csr
from kahipy._core.dtypes import BLOCK, NODE, Labels
from kahipy._core.random import Random
from kahipy._core.separator import BREACH, Limits, Separator
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._graph import Graph
from kahipy._graph.elements import element_loads
from kahipy._initial.exact import MOST_NODES
from kahipy._refinement.balancing import Balancing
from kahipy._search.constraints import FREE, UNCONSTRAINED, Constraints
from kahipy._search.reductions import CUT, Reduction
from kahipy._search.settling import Settling

# The kinds of graph that have starts and moves of their own. Every graph is of the first.
Kind = Literal["any", "hubs", "irregular", "plain", "free", "connected hubs", "small blocks"]

# Merged twins and dead ends stay below this part of the block limit, so that blocks can still be filled.
_HEAVIEST_GENE = 1 / 8
# A graph has hubs if some node has this many times the mean degree, and those with half as much hold this
# share of the arcs. A mesh with a few such nodes gains nothing from the searches for hubs.
_HUB_DEGREE = 8
_HUB_ARCS = 0.01
# A graph is irregular if it has hubs, or this share of its nodes lie in chains and dead ends, as roads do.
_CHAIN_NODES = 0.12
# Smaller blocks have no natural cuts to follow, so any graph is plain to them.
_LEAST_BLOCK_NODES = 100
# With small blocks, a small graph is a puzzle whose optimum is in reach, so its work is multiplied.
_PUZZLE_NODES = 2000
_PUZZLE_EFFORT = 4


def _kinds(xadj: NDArray[np.int64], blocks: int) -> set[Kind]:
    degrees = np.subtract(xadj[1:], xadj[:-1], dtype=NODE, casting="unsafe")
    arcs, n = int(xadj[-1]), len(degrees)
    hub = _HUB_DEGREE * arcs / max(n, 1)
    has_hubs = degrees.max(initial=0) >= hub and degrees[degrees >= hub / 2].sum() >= _HUB_ARCS * arcs
    is_irregular = has_hubs or np.count_nonzero(degrees <= 2) > _CHAIN_NODES * n
    shape: Kind = "irregular" if is_irregular and n >= _LEAST_BLOCK_NODES * blocks else "plain"
    return {"any", shape, "hubs"} if has_hubs else {"any", shape}


class Answer(NamedTuple):
    """A separator of the input graph, with its shortfall and weight.

    This shortfall is what the neediest block lacks, plus 1 per empty block, so that starving one never pays.
    """

    cost: tuple[int, int]
    labels: Labels

    @property
    def weight(self) -> int:
        return self.cost[1]


class Problem:
    """Immutable, so threads share it.

    The search sees `reduced`, the graph of a `Reduction`, and `blocks` blocks: more blocks than nodes
    could only be empty. They are in the order of falling limits.
    A genome labels the nodes of `reduced`, with `blocks` for the separator.
    `incumbent` is the start if that is a valid answer as it stands. It is judged on the input graph, so no
    reduction and no search can spoil it, and every record of the best answer begins with it.
    """

    def __init__(
        self,
        graph: Graph,
        k: int,
        imbalance: Share,
        min_block_size: Share = 0,
        start: Labels | None = None,
        *,
        constraints: Constraints = UNCONSTRAINED,
        reduces: bool = True,
    ) -> None:
        self.graph = graph
        self.k = k
        self.start = start
        self.constraints = constraints
        self.input = Csr(*graph._arrays)
        self._costs = graph._arrays.node_weights if constraints.costs is None else constraints.costs
        self._reduction = reduction = Reduction(self.input, constraints, k)
        self._imbalance = imbalance
        self._choose_blocks(min_block_size)
        self.incumbent = self.answer(start) if start is not None and self._admits(start) else None
        if constraints.connected and reduction.graph.n > MOST_NODES:
            used = None if self.incumbent is None else self._start_genes()
            reduction.drop_components(self.blocks, self.block_limit, used)
        self.is_tiny = reduction.graph.n <= MOST_NODES
        self._twins_may_part = False
        is_unweighted_mesh = graph._mesh is not None and self.input.total_weight == graph.n
        self._counts_elements = constraints.even and is_unweighted_mesh and not self.is_tiny
        if reduces and self.blocks > 1 and not self.is_tiny:
            self._reduce()
        self.reduced = reduced = reduction.graph
        if reduction.fixed is not None and (reduction.fixed != FREE).any():
            fixed = np.where(reduction.fixed == FREE, FREE, self._own_ids(reduction.fixed)).astype(BLOCK)
            self.reduced = reduced.with_costs(reduced.cost_array(), reduced.penalty, fixed)
        self.is_constrained = constraints.connected or reduced.total_cost >= reduced.penalty
        self.genome_length = reduced.n
        self.mean_node_cost = reduced.total_cost % reduced.penalty / max(reduced.n, 1)
        self.has_costless_nodes = not reduced.cost_array().all()
        # What the nodes outside the reduced graph add to the weight of an individual.
        self.cut_cost = 0 if reduction.gene_of is None else int(self._costs[reduction.gene_of == CUT].sum())
        self.kinds = _kinds(reduced.arrays()[0], self.blocks)
        if reduced.has_costs:  # only the dual hypergraph shows the true cost of a coarse cut
            self.kinds = self.kinds - {"plain"} | {"irregular"}
        if constraints.connected and "hubs" in self.kinds:  # the searches for hubs make blocks of many pieces
            self.kinds = self.kinds - {"hubs", "irregular"} | {"connected hubs"}
        self.extra_effort = 1.0
        is_capacitated = constraints.block_limit is not None or constraints.may_be_empty
        is_free = not constraints.connected and not self.reduced.has_fixed
        if is_free:
            self.kinds.add("free")
        if (
            is_capacitated
            and is_free
            and ("hubs" in self.kinds or reduced.n < _LEAST_BLOCK_NODES * self.blocks)
        ):
            self.kinds.add("small blocks")
            self.extra_effort = min(max(_PUZZLE_NODES / max(reduced.n, 1), 1), _PUZZLE_EFFORT)

    def limits(self) -> Limits:
        limits = Limits(self.blocks)
        limits.set_each(self._maxima, list(map(min, self._minima, self._maxima)))
        limits.connected = self.constraints.connected
        limits.may_be_empty = self.constraints.may_be_empty
        return limits

    def expecting(self, cut: int) -> "Problem":
        """With the limits that hold beside a separator of this weight. Only even blocks depend on that."""
        problem = copy.copy(self)
        problem._maxima = self._maxima_beside(cut)
        return problem

    def cut_weight(self, genome: Labels) -> int:
        """What the separator weighs on the input graph, whatever it costs."""
        return self.input.total_weight - int(self.reduced.arrays()[2][genome != self.blocks].sum())

    def is_uneven(self, genome: Labels) -> bool:
        """Whether `finish` may have to make its separator heavier to make the blocks even."""
        if not self.constraints.even:
            return False
        return self._counts_elements or self._maxima_beside(self.cut_weight(genome)) < self._maxima

    def suits(self, kind: Kind, most_edges: int) -> bool:
        return kind in self.kinds and self.reduced.m <= most_edges

    def is_settled_by(self, cost: tuple[int, int]) -> bool:
        """Whether a solution of this shortfall and weight leaves nothing to search for."""
        return cost == (0, 0) or self.blocks == 1

    def is_feasible(self, cost: tuple[int, int]) -> bool:
        """Whether a solution of this shortfall and weight keeps all protected nodes out of the separator."""
        return cost[0] < BREACH

    def start_genome(self) -> Labels:
        assert self.start is not None
        return self._own_ids(self._reduction.genome_of(self.start, self.k))

    def expand(self, genome: Labels) -> Labels:
        """The genome on the input graph."""
        gene_of = self._reduction.gene_of
        return genome if gene_of is None else np.append(genome, BLOCK(self.blocks)).take(gene_of)

    def finish(self, genome: Labels) -> Labels:
        """The user's labels. Twins and dead ends may part here, so that a block at its limit takes some."""
        labels = self.expand(self._settled(genome))
        if self._twins_may_part or self.constraints.connected or self.constraints.even:
            labels = self._released(labels)
        return self.rename(labels)

    def answer(self, labels: Labels) -> Answer:
        """The user's labels, ranked on the input graph."""
        if not self._keeps_nodes(labels):
            return Answer((BREACH, self.weight_of(labels)), labels)
        separator = self._loaded(labels)
        lacks = np.minimum(self._minima, self.block_limit) - separator.weight_array()[:-1]
        separator.limits.set_each(self._maxima, [0] * self.blocks)
        shortfall = separator.costs()[1] + int(lacks.max(initial=0))
        return Answer((shortfall, self.weight_of(labels)), labels)

    def weight_of(self, labels: Labels) -> int:
        """What the separator of the user's labels costs."""
        return int(self._costs[labels == self.k].sum())

    def rename(self, labels: Labels) -> Labels:
        """Labels in 0..blocks as the user's labels in 0..k."""
        return labels if self._has_own_ids else self._block_ids[labels]

    def _loaded(self, labels: Labels) -> Separator:
        separator = Separator(self.input, self.limits())
        separator.load(labels if self._has_own_ids else self._own_ids(labels))
        return separator

    def _keeps_nodes(self, labels: Labels) -> bool:
        fixed, protected = self.constraints.fixed, self.constraints.protected
        is_moved = fixed is not None and bool(((fixed != FREE) & (fixed != labels)).any())
        return not is_moved and (protected is None or not (labels[protected] == self.k).any())

    def _admits(self, labels: Labels) -> bool:
        """Whether a separator keeps the limits and all constraints."""
        separator = self._loaded(labels)
        separator.limits.set_each(self._maxima_beside(separator.cut_weight()), [0] * self.blocks)
        if separator.costs()[0] or not self._keeps_nodes(labels):
            return False
        if not self.constraints.connected:
            return True
        in_block = labels != self.k
        roots = np.unique(component_roots(self.input, in_block)[in_block])
        return len(np.unique(labels[roots])) == len(roots)

    def _start_genes(self) -> Labels | None:
        """The start on the graph as far as it is reduced, with FREE for the separator."""
        if self.start is None:
            return None
        genome = self._reduction.genome_of(self.start, self.k)
        return np.where(genome == self.k, FREE, genome).astype(BLOCK)

    @property
    def _has_own_ids(self) -> bool:
        return self.blocks == self.k and self.constraints.shares is None

    def _own_ids(self, labels: Labels) -> Labels:
        """The reverse of `rename`."""
        order = np.argsort(self._block_ids).astype(BLOCK)
        return order[np.searchsorted(self._block_ids, labels, sorter=order)]

    def _choose_blocks(self, min_block_size: Share) -> None:
        """Of more blocks than nodes, those that the user names take part, and those of the largest limits."""
        total = self.input.total_weight
        maxima = self.constraints.limits(total, self.k, self._imbalance)
        minima = self.constraints.minima(total, self.k, min_block_size)
        ids = np.arange(max(min(self.k, self.graph.n), 1))
        if (shares := self.constraints.shares) is None:
            ids = self._with_named_blocks(ids, len(ids))
        else:
            ranked = np.array(sorted(range(self.k), key=lambda block: (-maxima[block], -shares[block])))
            ids = ranked[np.isin(ranked, self._with_named_blocks(ranked[: len(ids)], self.k))]
        self.blocks = len(ids)
        self._block_ids: Labels = np.append(ids, self.k).astype(BLOCK)
        self._maxima = self._maxima_beside(0)
        self._minima = [minima[block] for block in ids.tolist()]
        self.block_limit, self.block_minimum = max(self._maxima), max(self._minima)

    def _maxima_beside(self, cut: int) -> list[int]:
        total = self.input.total_weight
        maxima = self.constraints.limits(total, self.k, self._imbalance, cut)
        return [min(maxima[block], total) for block in self._block_ids[:-1].tolist()]

    def _settled(self, genome: Labels) -> Labels:
        if not self.block_minimum and not self.is_uneven(genome):
            return genome
        settling = Settling(self.reduced, self.limits(), self.is_tiny)
        genome = settling.levelled(genome, self._maxima, list(map(min, self._minima, self._maxima)))
        if self._counts_elements:
            return settling.shared_out(genome, self._maxima_keeping, self._minima, self._elements)
        return settling.evened(genome, self._maxima_keeping, self._minima)

    def _maxima_keeping(self, weight: int) -> list[int]:
        return self._maxima_beside(self.input.total_weight - weight)

    def _elements(self, genome: Labels) -> NDArray[np.int64]:
        """How many of the mesh's elements each block gets."""
        mesh = self.graph._mesh
        assert mesh is not None
        return element_loads(mesh.starts, mesh.nodes, self.expand(genome), self.blocks)

    def _released(self, labels: Labels) -> Labels:
        """Without separator nodes that can simply join a block. Each one that does raises even limits."""
        graph, fixed = self.input, self.constraints.fixed
        if fixed is not None:
            own = np.where(fixed == FREE, FREE, self._own_ids(fixed)).astype(BLOCK)
            graph = graph.with_costs(graph.cost_array(), graph.penalty, own)
        separator, cut = Separator(graph, self.limits()), None
        separator.load(labels)
        release = Balancing(Workspace(max(graph.n, 2), self.blocks, Random(0), Stop()), fills=False)
        while cut != (cut := separator.cut_weight()):
            separator.limits.set_each(self._maxima_beside(cut), [0] * self.blocks)
            release(separator)
        return separator.label_array()

    def _with_named_blocks(self, ids: NDArray[np.intp], most: int) -> NDArray[np.intp]:
        """The blocks of the start and of fixed nodes, filled up from `ids`, in rising order."""
        if len(ids) == self.k:
            return ids
        given = [labels for labels in (self.start, self.constraints.fixed) if labels is not None]
        named = np.setdiff1d(np.concatenate([[FREE], *given]), [FREE, self.k])
        return np.union1d(named, np.setdiff1d(ids, named)[: max(most - len(named), 0)])

    def _reduce(self) -> None:
        reduction, heaviest = self._reduction, int(_HEAVIEST_GENE * min(self._maxima))
        if self.constraints.connected:
            reduction.fold_dead_ends(heaviest, self._start_genes())
        start = None if self.start is None else reduction.genome_of(self.start, self.k)
        self._twins_may_part = reduction.merge_twins(heaviest, 4 * self.blocks, start)
        reduction.renumber()
