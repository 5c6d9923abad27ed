"""The operators that make and improve separators, for one thread."""

import math
from collections.abc import Callable
from functools import cached_property

from kahipy._coarsening.level import Level
from kahipy._core.dtypes import Labels
from kahipy._core.random import Random
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._multilevel.config import build_cycle
from kahipy._multilevel.cycle import Cycle
from kahipy._search.config import Mover, Preset
from kahipy._search.individual import Individual, by_cost, snapshot
from kahipy._search.problem import Problem
from kahipy._search.scheduler import Scheduler
from kahipy._search.starts import Starts

_ELITE = 4  # separators that a run keeps to combine with its best
_ELITE_GENES = 2_000_000  # but no more than two where they would hold more labels than this
_CALL_WORK = 30_000  # what Python spends on one operator
_SLICES = 12  # a move is first allowed this part of a run's work
_FOUNDER = 0.4  # the part of a run's work that a member of the first population gets
_RESERVE = 0.5  # moves keep this part of their work, however long the starts take
# A wandering move that gains nothing is allowed this much more next time, up to a bound.
_PATIENCE = 1.5
_MOST_PATIENCE = 6


class MultilevelSearch:
    """A `Search`. A run explores with starts, then exploits the best with moves."""

    def __init__(self, problem: Problem, preset: Preset, seed: int, stop: Stop) -> None:
        self.problem = problem
        self._preset = preset
        self._config = config = preset.config(problem.blocks)
        self.breeding = config.breeding
        self._workspace = Workspace(max(problem.genome_length, 2), problem.blocks, Random(seed), stop)
        self._level = Level(problem.reduced, problem.limits())
        self._starts = Starts(problem, config, self._level, self._workspace)
        self._moves = [move for move in config.moves if problem.suits(move.kind, move.most_edges)]
        self._movers: dict[int, Mover] = {}
        self._calls = 0
        self._elite_size = min(_ELITE, max(2, _ELITE_GENES // max(problem.genome_length, 1)))
        self.on_keep: Callable[[Individual], None] | None = None
        self.before_move: Callable[[], None] | None = None
        self._begin_run(1)

    def _begin_run(self, part: float) -> None:
        """Forget the last run, and allow the next one that part of the config's effort."""
        self.elite: list[Individual] = []  # best first
        self._budget = part * self._config.budget(self.problem)
        self.slice = self._budget / _SLICES
        self._patience = [1.0] * len(self._moves)
        # After the config's moves come two that need more than one separator: combine and restart.
        self._scheduler = Scheduler([move.share for move in self._moves] + list(self._config.mixing_shares))

    @property
    def work(self) -> int:
        return self._workspace.work + _CALL_WORK * self._calls

    @cached_property
    def _combination(self) -> Cycle:
        return build_cycle(self._config.combination, self._workspace, self.problem.blocks)

    def quick(self) -> Individual | None:
        config = (self._preset.quick or self._preset).config(self.problem.blocks)
        starts = Starts(self.problem, config, self._level, self._workspace)
        with self._workspace.ignoring_deadline():
            return starts.trivial() or starts.next()

    def create(self) -> Individual | None:
        self._begin_run(1)
        return self.run()

    def seed_population(self, effort: float = 1) -> Individual | None:
        self._begin_run(_FOUNDER * effort)
        return self.run()

    def adopt(self) -> Individual:
        self._workspace.poll()
        self._level.load(self.problem.start_genome())
        self._starts.finish(self._level.separator)
        start = snapshot(self._level.separator)
        return self.combine(start, start)

    def join_team(self, place: int, size: int) -> None:
        """Take an equal part of a run's work, and begin with other starts and moves than the others."""
        self._budget /= size
        self._starts.rotate(place, size)
        self._scheduler.rotate(place)

    def run(self, explores: bool = True) -> Individual | None:
        """Spend the budget, going on from the elite if there is one."""
        began, start_work = self.work, self._config.start_share * self._budget
        if explores:
            self._explore(began + start_work)
        for _ in range(self._config.cycles):
            if self._may_improve():
                self.keep(self.combine(self.elite[0], self.elite[0]), replacing=self.elite[0])
        self.exploit(max(began + self._budget, self.work + _RESERVE * (self._budget - start_work)))
        return self.elite[0] if self.elite else None

    def _explore(self, end: float) -> None:
        """Make starts: each kind once, then more until the work has reached `end`."""
        if not self.elite:
            self.keep(self._starts.trivial())
        while (not self.elite or self.work < end or self._starts.owes_a_try) and self._may_improve():
            self._calls += 1
            self.keep(self._starts.next())

    def exploit(self, end: float) -> None:
        """Improve the best separator until the work has reached `end`."""
        while self.work < end and self._may_improve():
            if self.before_move:
                self.before_move()
            best, begin = self.elite[0], self.work
            move = self._scheduler.choose()
            if move >= len(self._moves) > 0 and self._scheduler.usual_work(move) > end - begin:
                move = self._scheduler.choose_among(len(self._moves))  # these can be cut to size
            if move < len(self._moves):
                self.keep(self._apply(move, best, end - begin), replacing=best)
            elif move == len(self._moves) and len(self.elite) > 1:
                other = self.elite[1 + self._workspace.rng.integer(len(self.elite) - 1)]
                self.keep(self.combine(best, other), replacing=best)
            else:
                self.keep(self._restart(best))
            self._scheduler.record(move, best.weight - self.elite[0].weight, self.work - begin)

    def keep(self, individual: Individual | None, replacing: Individual | None = None) -> None:
        """Offer a separator to the elite. It comes before others of its cost, so the search can drift."""
        if individual is not None:
            others = [
                other for other in self.elite if other is not replacing and not other.matches(individual)
            ]
            self.elite = sorted([individual, *others], key=by_cost)[: self._elite_size]
            if self.on_keep:
                self.on_keep(individual)

    def combine(self, better: Individual, other: Individual) -> Individual:
        self._calls += 1
        if self._workspace.poll() or self.problem.blocks == 1:
            return better
        self._level.load(better.genome)
        self._level.block_cut_edges(better.genome, other.genome)
        self._combination.run(self._level, False)
        self._starts.finish(self._level.separator)
        return snapshot(self._level.separator)

    def mutate(self, parent: Individual) -> Individual:
        if self._workspace.poll() or self.problem.blocks == 1:
            return parent
        if not self._moves:
            return self._starts.next(parent) or parent
        move, begin = self._scheduler.choose(), self.work
        if move < len(self._moves):
            child = self._apply(move, parent, math.inf)
        elif move == len(self._moves):
            self._calls += 1
            child = self._starts.next(parent) or parent
        else:
            child = self._restart(parent)
        self._scheduler.record(move, max(parent.weight - child.weight, 0), self.work - begin)
        return child

    def revive(self, genome: Labels) -> Individual:
        self._level.load(genome)
        return snapshot(self._level.separator)

    def labels(self, individual: Individual) -> Labels:
        return self.problem.finish(individual.genome)

    def _may_improve(self) -> bool:
        settled = bool(self.elite) and self.problem.is_settled_by(self.elite[0].cost)
        return not settled and not self._workspace.poll()

    def _apply(self, move: int, individual: Individual, most_work: float) -> Individual:
        self._calls += 1
        if move not in self._movers:
            self._movers[move] = self._moves[move].build(self._workspace, self.problem.blocks)
        allowance = self._moves[move].length * self._patience[move] * self.slice
        self._level.load(individual.genome)
        self._movers[move](self._level, int(min(allowance, most_work)) + 1)
        result = snapshot(self._level.separator)
        if result.cost < individual.cost or not self._moves[move].wanders:
            return result
        self._patience[move] = min(_PATIENCE * self._patience[move], _MOST_PATIENCE)
        return self.combine(*sorted((result, individual), key=by_cost))

    def _restart(self, individual: Individual) -> Individual:
        """Combine with a new start."""
        self._calls += 1
        fresh = self._starts.next() or individual
        return self.combine(*sorted((individual, fresh), key=by_cost))
