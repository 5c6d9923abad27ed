"""What one thread does to separators. A result depends on the arguments and the generator alone."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from kahipy._coarsening.graph_level import GraphLevel
from kahipy._coarsening.overlay import Overlay
from kahipy._core.dtypes import BLOCK, Labels, NodeIds
from kahipy._core.workspace import Workspace
from kahipy._initial.exact import solve_exactly
from kahipy._initial.front import Front
from kahipy._multilevel.config import Refiners
from kahipy._multilevel.cycle import Cycle
from kahipy._refinement.balancing import Balancing
from kahipy._refinement.enforcing import Enforcing
from kahipy._refinement.packing import Repacking
from kahipy._refinement.refiner import Refiner, build_refiners
from kahipy._search.config import SearchConfig, Start, cycle_work, size_of
from kahipy._search.individual import Individual, Patch, by_cost, difference, renamed_like, snapshot
from kahipy._search.patches import Crossover
from kahipy._search.portfolio import Offspring, Turn
from kahipy._search.problem import Problem

CALL_WORK = 30_000  # what Python spends on one operator
_COMBINING = 2  # times the work of the move so far; with less work left, a wanderer is not combined
_OVERLAY_EFFORT = 100  # in cycles on the overlay itself; by then it has little more to give


class Attempt(NamedTuple):
    start: Start
    cut: float  # these two as in `Limits.aim`
    slack: float
    bound: float  # a heavier separator is not worth finishing
    parents: tuple[Individual, ...] = ()  # their cuts are not contracted


class Outcome(NamedTuple):
    individual: Individual | None  # None if it is hopeless
    weight: int
    unenforced_weight: int  # before the constraints were mended
    cut_weight: int  # what it takes from the blocks


def _new_level(workspace: Workspace, problem: Problem) -> GraphLevel:
    return GraphLevel(problem.reduced, problem.limits())


def _chain(workspace: Workspace, refiners: Refiners) -> Refiner:
    return build_refiners(refiners, workspace)


class Operators:
    """Do not keep one: on a large graph, it holds memory that the next task needs."""

    def __init__(
        self, workspace: Workspace, problem: Problem, config: SearchConfig, overlay: GraphLevel | None = None
    ) -> None:
        self._workspace = workspace
        self._problem = problem
        self._config = config
        self._level = overlay or workspace.kept(problem.genome_length, _new_level, problem)
        self._separator = self._level.separator

    def trivial(self, is_exact: bool) -> Individual | None:
        """The best answer, where the graph is tiny or no weight needs to be cut."""
        if self._problem.blocks == 1 and not is_exact:
            self._load(np.zeros(self._problem.genome_length, BLOCK))
            self._refine(self._config.finishers)
            return self._current()
        if is_exact:
            solve_exactly(self._separator)
            return snapshot(self._separator)
        packer = self._workspace.kernel(Repacking)
        for cut_costless in (False, True) if self._problem.has_costless_nodes else (False,):
            if packer.pack_components(self._separator, cut_costless) and not any(self._separator.costs()):
                if cut_costless:
                    self._refine(self._config.finishers)
                if (packed := self._current()).cost == (0, 0):
                    return packed
        return None

    def start(self, attempt: Attempt) -> Outcome | None:
        """None if a stop came first."""
        cycle, separator = self._workspace.kernel(Cycle, attempt.start.cycle), self._separator
        if isinstance(cycle.initial, Front):
            cycle.initial.bound = int(min(attempt.bound, self._problem.reduced.total_cost))
        separator.limits.aim(self._problem.reduced.total_weight, attempt.cut, attempt.slack)
        self._level.block_cut_edges(*(parent.genome for parent in attempt.parents))
        cycle.run(self._level, True)
        if cycle.abandoned:
            return None
        unenforced, individual = separator.costs()[2], None
        self._enforce()
        if separator.costs()[2] <= attempt.bound:
            self._refine(attempt.start.finishers)
            self._refine((Balancing,))
            individual = self._current()
        return Outcome(individual, separator.costs()[2], unenforced, separator.cut_weight())

    def adopt(self) -> Individual:
        """The problem's start, rebalanced."""
        self._load(self._problem.start_genome())
        if self._separator.costs()[0]:  # overloaded
            self._refine(self._config.finishers)
        return self.finished(self._current())

    def revive(self, genome: Labels) -> Individual:
        self._load(genome)
        return snapshot(self._separator)

    def finished(self, start: Individual) -> Individual:
        self._load(start.genome)
        self._refine(self._config.finishers)
        return min(self._current(), start, key=by_cost)

    def graft(self, individual: Individual, patches: Iterable[Patch]) -> Individual:
        """The individual with every part of the patches that makes it better."""
        self._load(individual.genome)
        for patch in patches:
            Crossover(self._workspace)(self._separator, *patch)
        is_better = self._separator.costs()[1:] < individual.cost
        return min(self._current(), individual, key=by_cost) if is_better else individual

    def combine(self, better: Individual, other: Individual) -> Individual:
        if self._workspace.poll() or self._problem.blocks == 1:
            return better
        if other is not better and not self._config.is_published:
            renamed = renamed_like(other.genome, better.genome, self._problem.blocks)
            better = self.graft(better, [difference(better.genome, renamed)])
        self._load(better.genome)
        self._level.block_cut_edges(better.genome, other.genome)
        self._workspace.kernel(Cycle, self._config.combination).run(self._level, False)
        self._refine(self._config.finishers)
        return min(self._current(), better, key=by_cost)

    def take(self, turn: Turn, others: Sequence[NodeIds] = ()) -> Offspring:
        """Make a move. An overlay is of the parent and these other separators."""
        move, parent, began = turn.move, turn.parent, self._workspace.work
        if move.build is None:
            self._search_overlay(turn, others)
        else:
            step = self._workspace.kernel(move.build)
            step.allowance = turn.allowance
            self._load(parent.genome)
            step.run_on(self._level)
            self._refine(move.then)
        child = self._current()
        was_in_vain = move.wanders and child.cost >= parent.cost
        if was_in_vain and _COMBINING * (self._workspace.work - began) < turn.most_work:
            child = self.combine(*sorted((child, parent), key=by_cost))
        work = self._workspace.work - began + CALL_WORK
        return Offspring(min(child, parent, key=by_cost), work, was_in_vain)

    def _search_overlay(self, turn: Turn, others: Sequence[NodeIds]) -> None:
        """Every separator of the overlay is one of the graph, and a move there costs a fraction."""
        self._load(turn.parent.genome)
        kept = np.concatenate([turn.parent.separator, *others])
        level = self._workspace.kernel(Overlay).of(self._level, kept)
        best = snapshot(level.separator)
        operators = Operators(self._workspace, self._problem, self._config, level)
        unit = cycle_work(self._problem) * size_of(level.graph) / size_of(self._problem.reduced)
        portfolio = turn.portfolio.on_overlay(unit)
        budget = min(turn.allowance, _OVERLAY_EFFORT * unit)
        while portfolio.work < budget and not self._workspace.poll():
            inner = portfolio.plan(best, budget - portfolio.work)[0]
            offspring = operators.take(inner)
            portfolio.record(inner, offspring)
            best = offspring.individual
        level.load(best.genome)
        self._level.project(self._workspace)
        if best.cost < turn.parent.cost:
            self._refine(turn.move.then)

    def _load(self, genome: Labels) -> None:
        self._workspace.poll()
        self._level.load(genome, workspace=self._workspace)

    def _refine(self, refiners: Refiners) -> None:
        self._workspace.kernel(_chain, refiners)(self._separator)

    def _enforce(self) -> None:
        if self._problem.constraints.connected:  # a new one, since one that insists remembers its failures
            Enforcing(self._workspace, insists=True)(self._separator)
        else:
            self._refine((Enforcing,))

    def _current(self) -> Individual:
        """The level's separator, brought within the constraints. Every individual comes through here."""
        self._enforce()
        return snapshot(self._separator)
