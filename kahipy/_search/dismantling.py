"""The problem and the search for any number of blocks. Labels are 1 in the separator and 0 elsewhere."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from kahipy._core.components import component_roots
from kahipy._core.csr import Csr
from kahipy._core.dtypes import BLOCK, NODE, Labels
from kahipy._core.random import Random
from kahipy._core.separator import BREACH
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._graph import Graph
from kahipy._parallel.pool import ThreadPool
from kahipy._refinement.dismantling import Dismantler
from kahipy._search.config import Preset
from kahipy._search.constraints import Constraints
from kahipy._search.individual import Individual, by_cost
from kahipy._search.presets import ECO, FAST
from kahipy._search.problem import Answer, Problem
from kahipy._search.reductions import group_sums
from kahipy._search.search import MultilevelSearch

# Work per unit of size, which is the arcs plus six per node, on the typical graph. It grows with the root of
# the size, so a smaller graph gets more per unit, up to a factor.
_FAST_EFFORT, _ECO_EFFORT, _STRONG_EFFORT = 60, 300, 1500
_TYPICAL_SIZE = 500_000
_MOST_BONUS = 4
_MUTATION_GROWTH = 1.3  # each mutation is so much longer than the one before
# The multilevel search gives a start where blocks have at least this many nodes, and are at most this many.
_LEAST_BLOCK_NODES = 40
_MOST_BLOCKS = 4096
_SPARE_ROOM = 1.03
# Coarsening finds no shape in a graph that must lose this share of its nodes, and then has few cycles left.
_THICK = 0.03
_FOREST_EDGES = 1.05  # per node


class Dismantling(Problem):
    """One block that may be empty, and whose limit holds for each of its components."""

    def __init__(self, graph: Graph, start: Labels | None, constraints: Constraints) -> None:
        constraints = constraints._replace(connected=False, may_be_empty=True, any_k=False)
        super().__init__(graph, 1, 0, 0, start, constraints=constraints, reduces=False)

    def is_settled_by(self, cost: tuple[int, int]) -> bool:
        return cost == (0, 0)

    def finish(self, genome: Labels) -> Labels:
        return self.expand(genome)

    def answer(self, labels: Labels) -> Answer:
        return Answer((0 if self._keeps_nodes(labels) else BREACH, self.weight_of(labels)), labels)

    def in_blocks(self, k: int) -> Problem:
        """The same limit for k blocks."""
        return Problem(self.graph, k, 0, constraints=self.constraints)

    def genome_of(self, is_cut: NDArray[np.bool_]) -> Labels:
        return self._reduction.genome_of(is_cut.astype(BLOCK), 1)

    def _admits(self, labels: Labels) -> bool:
        stays = labels == 0
        roots = component_roots(self.input, stays)
        weights = group_sums(roots[stays], self.graph._arrays.node_weights[stays], self.graph.n)
        return int(weights.max(initial=0)) <= self.block_limit and self._keeps_nodes(labels)


class DismantlingSearch:
    """A `Search` that anneals components. Only its multilevel start runs on the pool."""

    mutation_rate = 0.7

    def __init__(
        self, problem: Dismantling, preset: Preset, seed: int, stop: Stop, pool: ThreadPool | None = None
    ) -> None:
        self.problem: Problem = problem
        self._dismantling, self._preset, self._stop, self._pool = problem, preset, stop, pool
        self._graph = graph = problem.reduced
        self._rng = Random(seed)
        workspace = Workspace(max(graph.n, 2), 2, self._rng, stop)
        self._dismantler = Dismantler(workspace, graph, problem.block_limit)
        size = 2 * graph.m + 6 * graph.n
        effort = _FAST_EFFORT if preset is FAST else _ECO_EFFORT if preset is ECO else _STRONG_EFFORT
        self._budget = effort * min(_MOST_BONUS * size, math.sqrt(size * _TYPICAL_SIZE))
        self._mutation_work = self._budget

    def quick(self) -> Individual | None:
        return self._greedy

    def create(self) -> Individual | None:
        greedy = self._greedy
        start = self._multilevel_start(greedy)
        return self._annealed(greedy if start is None else self.combine(start, greedy), self._budget)

    def adopt(self) -> Individual:
        return self._annealed(self._improved(self.problem.start_genome()), self._budget)

    def combine(self, better: Individual, other: Individual) -> Individual:
        """The nodes that both cut divide the graph into regions. Each region follows its cheaper parent."""
        stays = (better.genome & other.genome) == 0
        regions = component_roots(self._graph, stays)
        gains = group_sums(regions, self._graph.cost_array() * (better.genome - other.genome), self._graph.n)
        return self._improved(np.where(gains[regions] > 0, other.genome, better.genome))

    def mutate(self, parent: Individual) -> Individual:
        self._mutation_work *= _MUTATION_GROWTH if math.isfinite(self._stop.deadline) else 1
        heat = 0.5 + self._rng.fraction()
        return self._annealed(parent, min(self._mutation_work, 2**60), heat)

    def revive(self, genome: Labels) -> Individual:
        separator = np.flatnonzero(genome).astype(NODE)
        weight = int(self._graph.cost_array()[separator].sum())
        return Individual(genome, separator, weight, BREACH if weight >= self._graph.penalty else 0)

    def labels(self, individual: Individual) -> Labels:
        return self.problem.finish(individual.genome)

    @cached_property
    def _greedy(self) -> Individual:
        return self.revive(self._dismantler.peeled())

    def _improved(self, genome: Labels, work: float = 0, heat: float = 1) -> Individual:
        return self.revive(self._dismantler.improved(genome, int(work), heat))

    def _annealed(self, parent: Individual, work: float, heat: float = 1) -> Individual:
        if self._stop.reached():
            return parent
        return self.combine(*sorted((self._improved(parent.genome, work, heat), parent), key=by_cost))

    def _multilevel_start(self, greedy: Individual) -> Individual | None:
        graph, limit = self._graph, max(self.problem.block_limit, 1)
        k = max(graph.n if self.problem.is_tiny else math.ceil(_SPARE_ROOM * graph.total_weight / limit), 2)
        has_shape = k <= min(graph.n / _LEAST_BLOCK_NODES, _MOST_BLOCKS) and not _is_shapeless(graph, greedy)
        if not greedy.weight or not (has_shape or self.problem.is_tiny) or self._stop.reached():
            return None
        preset = FAST if self.problem.is_tiny else self._preset
        seed = self._rng.integer(2**31)
        search = MultilevelSearch(self._dismantling.in_blocks(k), preset, seed, self._stop, self._pool)
        found = search.create()
        return found and self._improved(self._dismantling.genome_of(search.labels(found) == k))


def _is_shapeless(graph: Csr, individual: Individual) -> bool:
    xadj, adjncy, _, _ = graph.arrays()
    stays = individual.genome == 0
    edges = np.count_nonzero(np.repeat(stays, np.diff(xadj)) & stays[adjncy]) / 2
    return bool(len(individual.separator) >= _THICK * graph.n and edges <= _FOREST_EDGES * stays.sum())
