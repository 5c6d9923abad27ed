"""The operators that make and improve separators. With a pool, each of them runs on its threads."""

import math
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Literal

from kahipy._coarsening.level import Level
from kahipy._core.dtypes import Labels
from kahipy._core.random import Random
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._multilevel.config import build_cycle
from kahipy._multilevel.cycle import Cycle
from kahipy._parallel.pool import ThreadPool
from kahipy._search.config import Mover, Preset, cycle_work
from kahipy._search.individual import Individual, Patch, by_cost, difference, renamed_like, snapshot
from kahipy._search.patches import Crossover
from kahipy._search.portfolio import Portfolio
from kahipy._search.problem import Problem
from kahipy._search.starts import Starts

_ELITE = 4  # separators that a run keeps to combine with its best
_ELITE_GENES = 2_000_000  # but no more than two where they would hold more labels than this
_CALL_WORK = 30_000  # what Python spends on one operator
_FOUNDER = 0.4  # the part of a run's work that a member of the first population gets
_RESERVE = 0.3  # a last round of moves gets this part of a run's work, however long the starts take
_WORTH_A_ROUND = 0.025  # a last round that saves this share of the weight earns another
_LAST_ROUNDS = 4
_RUNNER_UP = 1.5  # a close second start is finished too, unless the starts took this many times their effort


class MultilevelSearch:
    """A `Search`. A run explores with starts, then exploits the best with moves."""

    def __init__(
        self, problem: Problem, preset: Preset, seed: int, stop: Stop, pool: ThreadPool | None = None
    ) -> None:
        self.problem = problem
        self._preset = preset
        self._config = config = preset.config(problem.blocks)
        self.breeding = config.breeding
        self.budget = config.budget(problem)
        self.founder_work = _FOUNDER * self.budget
        self._workspace = Workspace(max(problem.genome_length, 2), problem.blocks, Random(seed), stop, pool)
        self._level = Level(problem.reduced, problem.limits())
        self.starts = Starts(problem, config, self._level, self._workspace)
        self._movers: dict[int, Mover] = {}
        self._calls = 0
        self._elite_size = min(_ELITE, max(2, _ELITE_GENES // max(problem.genome_length, 1)))
        self.on_keep: Callable[[Individual], object] | None = None
        self._begin_run()

    def _begin_run(self) -> None:
        self.elite: list[Individual] = []  # best first
        self.starts.begin_run()
        # The portfolio must not refer back to the search, or a cycle would keep all its memory alive.
        workspace = self._workspace
        self._portfolio = Portfolio(self.problem, self._config, lambda: workspace.work, self.starts.promise)

    @property
    def work(self) -> int:
        return self._workspace.work + _CALL_WORK * self._calls

    @property
    def may_improve(self) -> bool:
        is_settled = bool(self.elite) and (
            self.starts.is_exact or self.problem.is_settled_by(self.elite[0].cost)
        )
        return not is_settled and not self._workspace.poll()

    @cached_property
    def _combination(self) -> Cycle:
        return build_cycle(self._config.combination, self._workspace, self.problem.blocks)

    def quick(self) -> Individual | None:
        config = (self._preset.quick or self._preset).config(self.problem.blocks)
        starts = Starts(self.problem, config, self._level, self._workspace)
        with self._workspace.ignoring_deadline():
            return starts.trivial() or starts.next()

    def create(self) -> Individual | None:
        self._begin_run()
        return self.run(self.budget)

    def seed_population(self, effort: float = 1) -> Individual | None:
        self._begin_run()
        return self.run(effort * self.founder_work)

    def adopt(self) -> Individual:
        self._workspace.poll()
        self._level.load(self.problem.start_genome())
        if self._level.separator.costs()[0]:  # overloaded
            self.starts.finish(self._level.separator)
        start = self.starts.finished(self.starts.current())
        optimum = self.starts.trivial() if self.starts.is_exact else None
        return optimum if optimum and optimum.cost < start.cost else self.combine(start, start)

    def join(self, place: int, partners: int) -> None:
        """From now on that many searches improve one separator, and share the first try of each start."""
        self.starts.share(place, partners)
        self._portfolio.join(partners, self._workspace.rng)

    def run(self, budget: float, explores: bool = True) -> Individual | None:
        """Spend the budget, going on from the elite if there is one."""
        began = self.work
        if explores:
            self.explore()
        for _ in range(self._config.cycles):
            if self.may_improve:
                self.keep(self.combine(self.elite[0], self.elite[0]), replacing=self.elite[0])
        self._improve_until(began + (1 - _RESERVE) * budget)
        for _ in range(_LAST_ROUNDS if self.may_improve else 0):
            weight = self.elite[0].weight
            self._improve_until(self.work + _RESERVE * budget)
            if self.elite[0].weight >= (1 - _WORTH_A_ROUND) * weight:
                break
        return self.elite[0] if self.elite else None

    def _improve_until(self, end: float) -> None:
        while self.work < end and self.may_improve:
            self.improve(end - self.work)

    def explore(self) -> None:
        """Make starts: each once, then more until they have had their effort."""
        began = self.work
        effort = self._config.start_effort * cycle_work(self.problem) / self._portfolio.partners
        if not self.elite:
            self.keep(self.starts.trivial())
        while (not self.elite or self.work < began + effort or self.starts.owes_a_try) and self.may_improve:
            self._calls += 1
            self.keep(self.starts.next())
        for place, start in enumerate(self.elite[:2] if self._portfolio.moves else ()):
            has_time = self.work < began + _RUNNER_UP * effort
            if self.may_improve and (place == 0 or (has_time and self.starts.is_close(start))):
                self.keep(self.starts.finished(start), replacing=start)

    def improve(self, most_work: float = math.inf) -> tuple[Literal["mutate", "combine"], Individual]:
        """Make one move on the best separator, and return its kind and result."""
        best, began, moves = self.elite[0], self.work, len(self._portfolio.moves)
        move = self._portfolio.choose(best, most_work)
        other = self.elite[-1 - self._workspace.rng.integer(max(len(self.elite) - 1, 1))]
        if move < moves:
            self.keep(result := self._apply(move, best, other, most_work), replacing=best)
        elif move == moves and other is not best:
            self.keep(result := self.combine(best, other), replacing=best)
        else:
            self.keep(result := self._restart(best))
        self._portfolio.record(move, best.weight - self.elite[0].weight, self.work - began)
        return "mutate" if move < moves else "combine", result

    def keep(self, individual: Individual | None, replacing: Individual | None = None) -> None:
        """Offer a separator to the elite. It comes before others of its cost, so the search can drift."""
        if individual is not None:
            others = [
                other for other in self.elite if other is not replacing and not other.matches(individual)
            ]
            self.elite = sorted([individual, *others], key=by_cost)[: self._elite_size]
            if self.on_keep:
                self.on_keep(individual)

    def graft(self, individual: Individual, patches: Iterable[Patch]) -> Individual:
        """The individual with every part of the patches that makes it better."""
        self._level.load(individual.genome)
        for patch in patches:
            Crossover(self._workspace)(self._level.separator, *patch)
        is_better = self._level.separator.costs()[1:] < individual.cost
        return min(self.starts.current(), individual, key=by_cost) if is_better else individual

    def combine(self, better: Individual, other: Individual) -> Individual:
        self._calls += 1
        if self._workspace.poll() or self.problem.blocks == 1:
            return better
        if other is not better and not self._config.is_published:
            renamed = renamed_like(other.genome, better.genome, self.problem.blocks)
            better = self.graft(better, [difference(better.genome, renamed)])
        self._level.load(better.genome)
        self._level.block_cut_edges(better.genome, other.genome)
        self._combination.run(self._level, False)
        self.starts.finish(self._level.separator)
        return min(self.starts.current(), better, key=by_cost)

    def mutate(self, parent: Individual) -> Individual:
        if self._workspace.poll() or self.problem.blocks == 1:
            return parent
        if not self._portfolio.moves:
            return self.starts.next(parent) or parent
        move, began = self._portfolio.choose(parent, math.inf), self.work
        if move < len(self._portfolio.moves):
            child = self._apply(move, parent, parent, math.inf)
        elif move == len(self._portfolio.moves):
            self._calls += 1
            child = self.starts.finished(self.starts.next(parent) or parent)
        else:
            child = self._restart(parent)
        self._portfolio.record(move, max(parent.weight - child.weight, 0), self.work - began)
        return child

    def revive(self, genome: Labels) -> Individual:
        self._level.load(genome)
        return snapshot(self._level.separator)

    def labels(self, individual: Individual) -> Labels:
        return self.problem.finish(individual.genome)

    def _apply(self, index: int, individual: Individual, other: Individual, most_work: float) -> Individual:
        self._calls += 1
        move = self._portfolio.moves[index]
        if index not in self._movers:
            self._movers[index] = move.build(self._workspace, self.problem.blocks)
        allowance = self._portfolio.allowance(index, individual)
        self._level.load(individual.genome)
        self._movers[index](self._level, int(min(allowance, most_work)) + 1, other.genome)
        result = self.starts.current()
        if not move.wanders or result.cost < individual.cost:
            return min(result, individual, key=by_cost)
        self._portfolio.lengthen(index)
        return self.combine(*sorted((result, individual), key=by_cost))

    def _restart(self, individual: Individual) -> Individual:
        """Combine with a new start, unless that is hopeless."""
        self._calls += 1
        fresh = self.starts.next()
        if fresh and self._portfolio.moves and self.starts.is_close(fresh):
            fresh = self.starts.finished(fresh)
        return self.combine(*sorted((individual, fresh), key=by_cost)) if fresh else individual
