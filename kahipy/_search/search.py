"""One search: what it does next, and the best that it has found. Threads change no result."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import count
from typing import Literal, NamedTuple, TypeVar

from kahipy._core.dtypes import Labels
from kahipy._core.random import Random
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._parallel.pool import ThreadPool
from kahipy._search.config import Preset, SearchConfig, cycle_work, size_of
from kahipy._search.individual import Individual, Patch
from kahipy._search.interface import MUTATION_RATE
from kahipy._search.operators import CALL_WORK, Attempt, Operators, Outcome
from kahipy._search.portfolio import Portfolio, Turn
from kahipy._search.problem import Problem
from kahipy._search.race import Lineage, Name, Race
from kahipy._search.starts import Founder, Starts

_T = TypeVar("_T")

_RESERVE = 0.3  # a last round of moves gets this part of a run's work, however long the starts take
_WORTH_A_ROUND = 0.025  # a last round that saves this share of the weight earns another
_LAST_ROUNDS = 4
_USUAL_STARTS = 5  # cycles
_FINISHING = 0.5  # the effort that finishing a start counts as, whatever it takes
_WIDEST_WAVE = 4  # of starts or moves that run at once
# Each has a hierarchy of its own, so their graphs together stay below this size.
_WAVE_SIZE = 16_000_000


class Birth(NamedTuple):
    operator: Literal["create", "mutate", "combine"]
    individual: Individual
    lineage: Lineage
    parent: Individual | None = None


class MultilevelSearch:
    """A `Search`. Its starts found lineages, which race by making moves."""

    mutation_rate = MUTATION_RATE

    def __init__(
        self, problem: Problem, preset: Preset, seed: int, stop: Stop, pool: ThreadPool | None = None
    ) -> None:
        self.problem = problem
        self.on_birth: Callable[[Birth], object] | None = None
        self._preset = preset
        self._config = config = preset.config(problem.blocks)
        self._moves = [move for move in config.moves if problem.suits(move.kind, move.most_edges)]
        self.budget = config.budget(problem)
        self._workspace = Workspace(max(problem.genome_length, 2), problem.blocks, Random(seed), stop, pool)
        self._width = min(max(_WAVE_SIZE // size_of(problem.reduced), 1), _WIDEST_WAVE)
        self._has_districts = problem.blocks > 2 and "hubs" not in problem.kinds  # a hub touches them all
        self._calls = 0
        self._island, self._numbers = 0, count()
        self._begin_run()

    def __del__(self) -> None:
        if workspace := getattr(self, "_workspace", None):
            workspace.release(is_final=True)

    def _begin_run(self) -> None:
        self.starts = Starts(self.problem, self._config, self._workspace.rng)
        self.race = Race(self._config.first_rung * cycle_work(self.problem), self.problem.genome_length)
        self._began = self.work
        self._challenger_work = 0  # starts included
        self._start_work, self._starts_made = 0, 0

    @property
    def races(self) -> bool:
        return bool(self._moves)

    @property
    def best(self) -> Individual | None:
        return self.race.champion.best if self.race.lineages else None

    @property
    def work(self) -> int:
        return self._workspace.work + CALL_WORK * self._calls

    @property
    def expected_work(self) -> float:
        """Of one run. Each start runs whatever it costs, and the last round of moves comes on top."""
        starts = (_USUAL_STARTS if self.races else 1) * cycle_work(self.problem, math.inf)
        return max(starts, (1 - _RESERVE) * self.budget) + _RESERVE * self.budget

    @property
    def may_improve(self) -> bool:
        best = self.best
        is_settled = best is not None and (self.starts.is_exact or self.problem.is_settled_by(best.cost))
        return not is_settled and not self._workspace.poll()

    def quick(self) -> Individual | None:
        config = (self._preset.quick or self._preset).config(self.problem.blocks)
        starts = Starts(self.problem, config, self._workspace.rng)
        with self._workspace.ignoring_deadline():
            return self._first_starts(starts, 1, config)[0].individual

    def create(self) -> Individual | None:
        self._begin_run()
        return self.run()

    def adopt(self) -> Individual:
        start = self._operators().adopt()
        optimum = self._operators().trivial(True) if self.starts.is_exact else None
        return optimum if optimum and optimum.cost < start.cost else self.combine(start, start)

    def combine(self, better: Individual, other: Individual) -> Individual:
        self._calls += 1
        return self._operators().combine(better, other)

    def mutate(self, parent: Individual) -> Individual:
        if self._workspace.poll() or self.problem.blocks == 1:
            return parent
        return self._starts(1, parent)[0].individual or parent

    def graft(self, individual: Individual, patches: Iterable[Patch]) -> Individual:
        return self._operators().graft(individual, patches)

    def revive(self, genome: Labels) -> Individual:
        return self._operators().revive(genome)

    def labels(self, individual: Individual) -> Labels:
        return self.problem.finish(individual.genome)

    def join(self, island: int, islands: int) -> None:
        """From now on that many searches run one race. Waves serve only the threads of this one."""
        self._island, self.race.partners = island, islands
        self._width = min(self._width, self._workspace.threads)
        self.starts.share(island, islands)

    def enter(self, individual: Individual, name: Name | None = None, work: float = 0) -> Lineage:
        """Let it go on as the lineage of that name, which has had at least that work, or else found one."""
        lineage = next((each for each in self.race.lineages if each.name == name), None)
        if lineage is None:
            # The portfolio must not refer back to the search, or a cycle would keep all its memory alive.
            portfolio = Portfolio(self._moves, cycle_work(self.problem), self.starts.promise)
            lineage = Lineage(name or (self._island, next(self._numbers)), individual, portfolio)
        lineage.portfolio.work = max(lineage.portfolio.work, work)
        self.race.update(lineage, individual)
        return lineage

    def run(self) -> Individual | None:
        """Spend the budget. A search that has a lineage already begins with that."""
        if self.best is None:
            self.explore()
        for _ in range(self._config.cycles):
            if self.may_improve:
                parent = self.race.champion.best
                self._bear(Birth("combine", self.combine(parent, parent), self.race.champion, parent))
        if self.races and self.may_improve:
            self._spend_budget()
        return self.best

    def explore(self) -> None:
        """Try each start once."""
        if self.best is None:
            self._found(partial(self._first_starts, self.starts, self._width, self._config))
        while (self.best is None or self.starts.owes_a_try) and self.may_improve:
            self._found(partial(self._starts, self._width))

    def step(self, left: float) -> None:
        """One wave of starts or moves, with that much work left."""
        race, began = self.race, self.work
        credit = race.credit(self._challenger_work, began - self._began, left)
        start_work = self._start_work / self._starts_made if self._starts_made else cycle_work(self.problem)
        if runners := race.runners(credit > 0, left)[: self._width]:
            self._advance(runners, left)
            self._challenger_work += self.work - began
        elif credit > 0 and race.may_found(start_work, left):
            self._found(partial(self._starts, math.ceil(min(credit / (2 * start_work), self._width))))
        else:
            self._advance([race.champion], left)

    def _spend_budget(self) -> None:
        if self.race.champion.is_raw:
            self._advance([self.race.champion], math.inf)
        end, reserve = self._began + self.budget, _RESERVE * self.budget
        for _ in range(_LAST_ROUNDS):
            end, weight = max(end, self.work + reserve), self.race.champion.best.weight
            while self.work < end and self.may_improve:
                if self.work + reserve <= end:
                    weight = self.race.champion.best.weight
                self.step(end - self.work)
            if self.race.champion.best.weight >= (1 - _WORTH_A_ROUND) * weight:
                return

    def _found(self, make: Callable[[], list[Founder]]) -> None:
        began, made = self.work, make()
        self._start_work += self.work - began
        self._challenger_work += self.work - began
        self._starts_made += len(made)
        for individual, start in made:
            if individual is not None:
                lineage = self.enter(individual)
                lineage.start = start
                self._bear(Birth("create", individual, lineage))

    def _advance(self, lineages: list[Lineage], left: float) -> None:
        """Finish the raw ones, or else let each make a move. A champion without districts makes several."""
        if raw := [each for each in lineages if each.is_raw]:
            finished = self._map([partial(Operators.finished, start=each.best) for each in raw])
            for lineage, individual in zip(raw, finished, strict=True):
                lineage.portfolio.work += _FINISHING * cycle_work(self.problem)
                self._bear(Birth("mutate", individual, lineage, lineage.best))
            return
        race, rng = self.race, self._workspace.rng
        turns: list[tuple[Lineage, Turn]] = []
        for lineage in lineages:
            is_champion = lineage is race.champion
            lineage.portfolio.join(race.partners if is_champion else 1, rng)
            width = self._width if is_champion and not self._has_districts else 1
            turns += [
                (lineage, turn) for turn in lineage.portfolio.plan(lineage.best, left / len(lineages), width)
            ]
        tasks = [
            partial(Operators.take, turn=turn, others=() if turn.move.build else race.mates(lineage, rng))
            for lineage, turn in turns
        ]
        with self._workspace.improving():
            results = self._map(tasks)
        for (lineage, turn), offspring in zip(turns, results, strict=True):
            turn.portfolio.record(turn, offspring)
            if len(turns) > len(lineages) and offspring.individual.cost < turn.parent.cost:
                lineage.siblings.append(offspring.individual.separator)
            self._bear(
                Birth("mutate" if turn.move.build else "combine", offspring.individual, lineage, turn.parent)
            )

    def _bear(self, birth: Birth) -> None:
        lineage = birth.lineage
        self.race.update(lineage, birth.individual)
        if lineage.start is not None and (marks := self.race.marks(lineage)):
            self.starts.mark(lineage.start, marks[0][1])
        if self.on_birth:
            self.on_birth(birth)

    def _operators(self, lane: Workspace | None = None, config: SearchConfig | None = None) -> Operators:
        return Operators(lane or self._workspace, self.problem, config or self._config)

    def _map(
        self, tasks: Sequence[Callable[[Operators], _T]], config: SearchConfig | None = None
    ) -> list[_T]:
        def run(task: Callable[[Operators], _T], lane: Workspace) -> _T:
            return task(self._operators(lane, config))

        self._calls += len(tasks)
        return self._workspace.map([partial(run, task) for task in tasks])

    def _first_starts(self, starts: Starts, most: int, config: SearchConfig) -> list[Founder]:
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
        return [Founder(found[0])] if found else starts.record(attempts, outcomes)

    def _starts(self, most: int, *parents: Individual) -> list[Founder]:
        attempts = self.starts.plan(most, *parents)
        outcomes = self._map([partial(Operators.start, attempt=attempt) for attempt in attempts])
        return self.starts.record(attempts, outcomes)
