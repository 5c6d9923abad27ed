"""The paper's baseline: search for small edge cuts, and derive separators by vertex cover."""

from functools import partial

import numpy as np

from kahipy._coarsening.gpa import GlobalPaths
from kahipy._coarsening.graph_level import GraphLevel
from kahipy._core.balance import Share
from kahipy._core.csr import Csr
from kahipy._core.dtypes import BLOCK, Labels
from kahipy._core.random import Random
from kahipy._core.separator import Limits, Separator
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._graph import Graph
from kahipy._initial.cover import VertexCover
from kahipy._multilevel.config import CycleConfig, bisecting
from kahipy._multilevel.cycle import Cycle
from kahipy._parallel.pool import ThreadPool
from kahipy._refinement.balancing import Balancing
from kahipy._refinement.cut_annealing import CutAnnealing
from kahipy._refinement.cut_fm import CutFM, cut_costs
from kahipy._refinement.enforcing import Enforcing
from kahipy._search.individual import Individual, by_cost, snapshot
from kahipy._search.interface import MUTATION_RATE
from kahipy._search.problem import Problem

_FM = partial(CutFM, rounds=10, patience=500, strict=True)
_QUICK = CycleConfig(
    cut_refiners=(_FM,), coarsest_nodes_per_block=30, initial=bisecting(CycleConfig(initial_tries=4))
)
_STRONG = CycleConfig(
    cut_refiners=(_FM, partial(CutAnnealing, sweeps=400, hot=0.8, cold=0.05), _FM),
    clustering=GlobalPaths,
    coarsest_nodes_per_block=30,
    fork_share=0.25,
    fork_tries=4,
    initial=bisecting(CycleConfig(initial_tries=8, fork_share=0.5, fork_tries=2)),
)
_ITERATIONS = 2  # cycles after the first


def cover_partition(graph: Graph, partition: Labels, k: int) -> Labels:
    """Cover the cut edges of each pair of blocks with the least node weight. Blocks keep their ids."""
    ids, dense = np.unique(partition, return_inverse=True)
    separator = Separator(Csr(*graph._arrays), Limits(max(len(ids), 1)))
    separator.load(dense.astype(BLOCK))
    VertexCover(Workspace(graph.n, len(ids), Random(0), Stop()))(separator)
    return np.append(ids, k).astype(BLOCK)[separator.label_array()]


def partition_edges(graph: Graph, k: int, imbalance: Share, seed: int) -> Labels:
    """An edge partition with a small cut. A block may pass the limit by less than one node's weight."""
    problem = Problem(graph, k, imbalance, reduces=False)
    individual = SimpleSearch(problem, seed, Stop()).create()
    assert individual is not None
    return individual.genome


class SimpleSearch:
    """Genomes are edge partitions, improved for their cut. Fitness is the derived separator's weight."""

    mutation_rate = MUTATION_RATE

    def __init__(self, problem: Problem, seed: int, stop: Stop, pool: ThreadPool | None = None) -> None:
        self.problem = problem
        self._workspace = Workspace(max(problem.genome_length, 2), problem.blocks, Random(seed), stop, pool)
        self._level = GraphLevel(problem.reduced, problem.limits())
        self._cycle = Cycle(self._workspace, _STRONG)
        # Deriving has its own generator and never stops early: a genome means the same on every island.
        self._derivation = Workspace(self._workspace.capacity, problem.blocks, Random(0), Stop())
        self._cover, self._balance = VertexCover(self._derivation), Balancing(self._derivation)
        self._enforce = Enforcing(self._derivation)

    def __del__(self) -> None:
        for workspace in filter(None, (getattr(self, name, None) for name in ("_workspace", "_derivation"))):
            workspace.release(is_final=True)

    def quick(self) -> Individual | None:
        cycle = Cycle(self._workspace, _QUICK)
        self._level.block_cut_edges()
        with self._workspace.ignoring_deadline():
            cycle.run(self._level, True)
        return None if cycle.abandoned else self._current()

    def create(self) -> Individual | None:
        self._level.block_cut_edges()
        self._cycle.run(self._level, True)
        if self._cycle.abandoned:
            return None
        for _ in range(_ITERATIONS):
            self._level.block_cut_edges(self._level.separator.label_array())
            self._cycle.run(self._level, False)
        return self._current()

    def adopt(self) -> Individual:
        """A genome may hold separator labels, so the start is one as it stands."""
        return self.revive(self.problem.start_genome())

    def combine(self, better: Individual, other: Individual) -> Individual:
        if self._holds_separator(better):
            return better
        start = min(better, other, key=self._cut) if not self._holds_separator(other) else better
        self._level.load(start.genome, is_partition=True)
        self._level.block_cut_edges(better.genome, other.genome)
        self._cycle.run(self._level, False)
        return min(self._current(), better, key=by_cost)

    def mutate(self, parent: Individual) -> Individual:
        self._level.block_cut_edges(parent.genome)
        self._cycle.run(self._level, True)
        return parent if self._cycle.abandoned else self._current()

    def revive(self, genome: Labels) -> Individual:
        return self._derive(genome)._replace(genome=genome)

    def labels(self, individual: Individual) -> Labels:
        return self.problem.finish(self._derive(individual.genome).genome)

    def _holds_separator(self, individual: Individual) -> bool:
        return bool((individual.genome == self.problem.blocks).any())

    def _cut(self, individual: Individual) -> tuple[int, int]:
        self._level.load(individual.genome, is_partition=True)
        return cut_costs(self._level.separator)

    def _current(self) -> Individual:
        return self.revive(self._level.separator.label_array())

    def _derive(self, genome: Labels) -> Individual:
        separator = self._level.separator
        separator.load(genome)
        self._derivation.rng.reseed(0)
        self._cover(separator)
        overload, shortfall, _ = separator.costs()
        if overload or shortfall:
            self._balance(separator)
        self._enforce(separator)
        return snapshot(separator)
