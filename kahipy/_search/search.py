"""One search: what it does next, and the best that it has found. Threads change no result."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Literal, NamedTuple, TypeVar

from kahipy._core.dtypes import Labels
from kahipy._core.random import Random
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._parallel.pool import ThreadPool
from kahipy._search.config import Move, Preset, SearchConfig, cycle_work, graph_size
from kahipy._search.individual import Individual, Patch, by_cost
from kahipy._search.operators import Attempt, Operators, Outcome
from kahipy._search.portfolio import Portfolio
from kahipy._search.problem import Problem
from kahipy._search.starts import Starts

_T = TypeVar("_T")

_ELITE = 4  # separators that a run keeps to combine with its best
_ELITE_GENES = 2_000_000  # but no more than two where they would hold more labels than this
_CALL_WORK = 30_000  # what Python spends on one operator
_FOUNDER = 0.4  # the part of a run's work that a member of the first population gets
_RESERVE = 0.3  # a last round of moves gets this part of a run's work, however long the starts take
_WORTH_A_ROUND = 0.025  # a last round that saves this share of the weight earns another
_LAST_ROUNDS = 4
_USUAL_STARTS = 5  # cycles
_RUNNER_UP = 1.5  # a close second start is finished too, unless the starts took this many times their effort
_WIDEST_WAVE = 4  # of starts or moves that run at once
# Each has a hierarchy of its own, so their graphs together stay below this size. A graph that is too large
# for two also has its scratch memory freed after each.
_WAVE_SIZE = 16_000_000


class _Result(NamedTuple):
    """Of a move."""

    individual: Individual
    work: int
    was_in_vain: bool = False  # it wandered, and found nothing better
    outcome: Outcome | None = None  # of its start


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
        self._width = min(max(_WAVE_SIZE // graph_size(problem), 1), _WIDEST_WAVE)
        self.starts = Starts(problem, config, self._workspace.rng)
        self._calls = 0
        self._elite_size = min(_ELITE, max(2, _ELITE_GENES // max(problem.genome_length, 1)))
        self.on_keep: Callable[[Individual], object] | None = None
        self._begin_run()

    def __del__(self) -> None:
        if workspace := getattr(self, "_workspace", None):
            workspace.release(is_final=True)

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
    def expected_work(self) -> float:
        """Of one run. Each start runs whatever it costs, and the last round of moves comes on top."""
        starts = (_USUAL_STARTS if self._portfolio.moves else 1) * cycle_work(self.problem, math.inf)
        return max(starts, (1 - _RESERVE) * self.budget) + _RESERVE * self.budget

    @property
    def may_improve(self) -> bool:
        is_settled = bool(self.elite) and (
            self.starts.is_exact or self.problem.is_settled_by(self.elite[0].cost)
        )
        return not is_settled and not self._workspace.poll()

    def quick(self) -> Individual | None:
        config = (self._preset.quick or self._preset).config(self.problem.blocks)
        starts = Starts(self.problem, config, self._workspace.rng)
        with self._workspace.ignoring_deadline():
            return self._first_starts(starts, 1, config)[0]

    def create(self) -> Individual | None:
        self._begin_run()
        return self.run(self.budget)

    def seed_population(self, effort: float = 1) -> Individual | None:
        self._begin_run()
        return self.run(effort * self.founder_work)

    def adopt(self) -> Individual:
        start = self._operators().adopt()
        optimum = self._operators().trivial(True) if self.starts.is_exact else None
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
        """Gains on two blocks never add up, so nothing is lost if their moves run at once."""
        while self.work < end and self.may_improve:
            self.improve(end - self.work, self._width if self.problem.blocks == 2 else 1)

    def explore(self) -> None:
        """Make starts: each once, then more until they have had their effort."""
        began, made = self.work, 0
        effort = self._config.start_effort * cycle_work(self.problem) / self._portfolio.partners
        if not self.elite:
            for start in self._first_starts(self.starts, self._width, self._config):
                self.keep(start)
                made += 1
        while (not self.elite or self.work < began + effort or self.starts.owes_a_try) and self.may_improve:
            affordable = math.ceil(made * (began + effort - self.work) / (self.work - began + 1))
            most = self._width if self.starts.owes_a_try else min(max(affordable, 1), self._width)
            for start in self._start(self.starts, most):
                self.keep(start)
                made += 1
        if self._portfolio.moves and self.may_improve:
            has_time = self.work < began + _RUNNER_UP * effort
            close = [
                start for start in self.elite[1:2] if has_time and start.weight <= self.starts.close_weight
            ]
            starts = [self.elite[0], *close]
            finished = self._map([partial(Operators.finished, start=start) for start in starts])
            for start, result in zip(starts, finished, strict=True):
                self.keep(result, replacing=start)

    def improve(
        self, most_work: float = math.inf, most_moves: int = 1
    ) -> tuple[Literal["mutate", "combine"], Individual]:
        """Make moves on the best separator, and return the kind and the result of the first."""
        best, moves = self.elite[0], self._portfolio.plan(self.elite[0], most_work, most_moves)
        others = [self.elite[-1 - self._workspace.rng.integer(max(len(self.elite) - 1, 1))] for _ in moves]
        results = self._move(best, moves, others)
        for result in results:
            self.keep(result, replacing=best)
        return "mutate" if moves[0][0] < len(self._portfolio.moves) else "combine", results[0]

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
        return self._operators().graft(individual, patches)

    def combine(self, better: Individual, other: Individual) -> Individual:
        self._calls += 1
        return self._operators().combine(better, other)

    def mutate(self, parent: Individual) -> Individual:
        if self._workspace.poll() or self.problem.blocks == 1:
            return parent
        if not self._portfolio.moves:
            return self._start(self.starts, 1, parent)[0] or parent
        moves, began = self._portfolio.plan(parent, math.inf, 1), self.work
        if moves[0][0] != len(self._portfolio.moves):
            return self._move(parent, moves, [parent])[0]
        child = self._operators().finished(self._start(self.starts, 1, parent)[0] or parent)
        self._portfolio.record(moves[0][0], max(parent.weight - child.weight, 0), self.work - began)
        return child

    def revive(self, genome: Labels) -> Individual:
        return self._operators().revive(genome)

    def labels(self, individual: Individual) -> Labels:
        return self.problem.finish(individual.genome)

    def _operators(self, lane: Workspace | None = None, config: SearchConfig | None = None) -> Operators:
        return (lane or self._workspace).kernel(Operators, self.problem, config or self._config)

    def _map(
        self, tasks: Sequence[Callable[[Operators], _T]], config: SearchConfig | None = None
    ) -> list[_T]:
        def run(task: Callable[[Operators], _T], lane: Workspace) -> _T:
            return task(self._operators(lane, config))

        self._calls += len(tasks)
        results = self._workspace.map([partial(run, task) for task in tasks])
        if self._width == 1:
            self._workspace.release()
        return results

    def _first_starts(self, starts: Starts, most: int, config: SearchConfig) -> list[Individual | None]:
        """The trivial answer alone, if there is one. Other threads do not wait to hear of it."""
        found: list[Individual] = []

        def seek(operators: Operators) -> Outcome | None:
            found.extend(filter(None, [operators.trivial(starts.is_exact)]))
            return None

        def start(attempt: Attempt, operators: Operators) -> Outcome | None:
            return None if found else operators.start(attempt)

        attempts = [] if starts.is_exact or self.problem.blocks == 1 else starts.plan(most)
        tasks: list[Callable[[Operators], Outcome | None]] = [partial(start, each) for each in attempts]
        outcomes = self._map([seek, *tasks], config)[1:]
        if found:
            return [found[0]]
        starts.record(attempts, outcomes)
        return [outcome and outcome.individual for outcome in outcomes]

    def _start(self, starts: Starts, most: int, *parents: Individual) -> list[Individual | None]:
        """New separators; None for one that is hopeless or that a stop came before."""
        attempts = starts.plan(most, *parents)
        outcomes = self._map([partial(Operators.start, attempt=attempt) for attempt in attempts])
        starts.record(attempts, outcomes)
        return [outcome and outcome.individual for outcome in outcomes]

    def _move(
        self, best: Individual, moves: list[tuple[int, int]], others: list[Individual]
    ) -> list[Individual]:
        """Make these moves, each with its allowance and another separator to combine with."""
        tasks, attempts = [], {}
        for place, ((index, allowance), other) in enumerate(zip(moves, others, strict=True)):
            if index < len(self._portfolio.moves):
                tasks.append(partial(_apply, self._portfolio.moves[index], best, allowance))
            elif index == len(self._portfolio.moves) and other is not best:
                tasks.append(partial(_combine, best, other))
            else:
                attempts[place] = self.starts.plan(1)[0]
                close = self.starts.close_weight if self._portfolio.moves else -1
                tasks.append(partial(_restart, best, attempts[place], close))
        with self._workspace.improving():
            results = self._map(tasks)
        self.starts.record(list(attempts.values()), [results[place].outcome for place in attempts])
        for (index, _), result in zip(moves, results, strict=True):
            if result.was_in_vain:
                self._portfolio.lengthen(index)
            self._portfolio.record(
                index, max(best.weight - result.individual.weight, 0), result.work + _CALL_WORK
            )
        return [result.individual for result in results]


def _apply(move: Move, best: Individual, allowance: int, operators: Operators) -> _Result:
    result = operators.move(move, best, allowance)
    if not move.wanders or result.cost < best.cost:
        return _Result(min(result, best, key=by_cost), operators.work)
    return _Result(operators.combine(*sorted((result, best), key=by_cost)), operators.work, was_in_vain=True)


def _combine(best: Individual, other: Individual, operators: Operators) -> _Result:
    return _Result(operators.combine(best, other), operators.work)


def _restart(best: Individual, attempt: Attempt, close_weight: float, operators: Operators) -> _Result:
    """Combine with a new start, unless that is hopeless."""
    outcome = operators.start(attempt)
    if fresh := outcome and outcome.individual:
        fresh = operators.finished(fresh) if fresh.weight <= close_weight else fresh
        best = operators.combine(*sorted((best, fresh), key=by_cost))
    return _Result(best, operators.work, outcome=outcome)
