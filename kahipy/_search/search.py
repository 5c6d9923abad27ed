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
from kahipy._search.config import Move, Mover, Preset, cycle_work
from kahipy._search.individual import Individual, Patch, by_cost, difference, renamed_like, snapshot
from kahipy._search.patches import Crossover
from kahipy._search.problem import Problem
from kahipy._search.scheduler import Scheduler
from kahipy._search.starts import Starts

_ELITE = 4  # separators that a run keeps to combine with its best
_ELITE_GENES = 2_000_000  # but no more than two where they would hold more labels than this
_FINISHED_STARTS = 2
_MIXING_EFFORT = 3  # about the least that combining takes
_SWEEP_WORK = 20_000  # the most that a move which wanders spends per separator node and unit of effort
_CALL_WORK = 30_000  # what Python spends on one operator
# A move is allowed this part of the work so far, within these efforts, so early gains wait for no long move.
_SLICE = 0.12
_SLICE_EFFORTS = (1, 8)
_FOUNDER = 0.4  # the part of a run's work that a member of the first population gets
_RESERVE = 0.3  # moves keep this part of a run's work, however long the starts take
_LEAST_PROMISE = 0.2  # the part of its share that a move keeps when the starts of its view have lost
# A wandering move that gains nothing is allowed this much more next time, up to a bound.
_PATIENCE = 1.5
_MOST_PATIENCE = 6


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
        self._moves = [move for move in config.moves if problem.suits(move.kind, move.most_edges)]
        self._movers: dict[int, Mover] = {}
        self._calls = 0
        self._elite_size = min(_ELITE, max(2, _ELITE_GENES // max(problem.genome_length, 1)))
        self.on_keep: Callable[[Individual], object] | None = None
        self._partners = 1  # the searches that improve the same separator, with this one
        self._begin_run()

    def _begin_run(self) -> None:
        self.elite: list[Individual] = []  # best first
        self.starts.begin_run()
        self._began = self.work
        self._patience = [1.0] * len(self._moves)
        # After the configured moves come two that need more than one separator: combine and restart.
        self._scheduler = Scheduler(self._shares())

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
        self.starts.finish(self._level.separator)
        start = snapshot(self._level.separator)
        optimum = self.starts.trivial() if self.starts.is_exact else None
        return optimum if optimum and optimum.cost < start.cost else self.combine(start, start)

    def join(self, place: int, partners: int) -> None:
        """From now on that many searches improve one separator, and share the first try of each start."""
        self._partners = partners
        self.starts.share(place, partners)
        # Or all partners would begin with the same long moves, of whose gains only one survives.
        efforts = [0 if move.is_local else move.length for move in self._moves] + 2 * [_MIXING_EFFORT]
        for move, effort in enumerate(efforts):
            wait = (1 - 1 / partners) * self._workspace.rng.fraction()
            self._scheduler.postpone(move, wait * effort * self._slice())

    def run(self, budget: float, explores: bool = True) -> Individual | None:
        """Spend the budget, going on from the elite if there is one."""
        began = self.work
        if explores:
            self.explore()
        for _ in range(self._config.cycles):
            if self.may_improve:
                self.keep(self.combine(self.elite[0], self.elite[0]), replacing=self.elite[0])
        end = max(began + budget, self.work + _RESERVE * budget)
        while self.work < end and self.may_improve:
            self.improve(end - self.work)
        return self.elite[0] if self.elite else None

    def explore(self) -> None:
        """Make starts: each once, then more until they have had their effort."""
        end = self.work + self._config.start_effort * cycle_work(self.problem) / self._partners
        if not self.elite:
            self.keep(self.starts.trivial())
        while (not self.elite or self.work < end or self.starts.owes_a_try) and self.may_improve:
            self._calls += 1
            self.keep(self.starts.next())
        if self._moves:
            for place, start in enumerate(self.elite[:_FINISHED_STARTS]):
                if self.may_improve and (
                    place == 0 or (self.starts.is_close(start) and self.work < 1.5 * end)
                ):
                    self.keep(self.starts.finished(start), replacing=start)

    def improve(self, most_work: float = math.inf) -> tuple[Literal["mutate", "combine"], Individual]:
        """Make one move on the best separator, and return its kind and result."""
        best, began = self.elite[0], self.work
        self._scheduler.shares = self._shares()
        move = self._scheduler.choose()
        mixing_work = max(self._scheduler.usual_work(move), _MIXING_EFFORT * cycle_work(self.problem))
        if move >= len(self._moves) > 0 and mixing_work > most_work:
            move = self._scheduler.choose(len(self._moves))  # these can be cut to size
        other = self.elite[-1 - self._workspace.rng.integer(max(len(self.elite) - 1, 1))]
        if move < len(self._moves):
            self.keep(result := self._apply(move, best, other, most_work), replacing=best)
        elif move == len(self._moves) and other is not best:
            self.keep(result := self.combine(best, other), replacing=best)
        else:
            self.keep(result := self._restart(best))
        self._record(move, best.weight - self.elite[0].weight, self.work - began)
        return "mutate" if move < len(self._moves) else "combine", result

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
        return snapshot(self._level.separator) if is_better else individual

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
        return snapshot(self._level.separator)

    def mutate(self, parent: Individual) -> Individual:
        if self._workspace.poll() or self.problem.blocks == 1:
            return parent
        if not self._moves:
            return self.starts.next(parent) or parent
        self._scheduler.shares = self._shares()
        move, began = self._scheduler.choose(), self.work
        if move < len(self._moves):
            child = self._apply(move, parent, parent, math.inf)
        elif move == len(self._moves):
            self._calls += 1
            child = self.starts.finished(self.starts.next(parent) or parent)
        else:
            child = self._restart(parent)
        self._record(move, max(parent.weight - child.weight, 0), self.work - began)
        return child

    def revive(self, genome: Labels) -> Individual:
        self._level.load(genome)
        return snapshot(self._level.separator)

    def labels(self, individual: Individual) -> Labels:
        return self.problem.finish(individual.genome)

    def _slice(self) -> float:
        least, most = (effort * cycle_work(self.problem) for effort in _SLICE_EFFORTS)
        return min(max(_SLICE * (self.work - self._began), least), most)

    def _shares(self) -> list[float]:
        mixing = [share / self._partners**0.5 for share in self._config.mixing_shares]
        return [self._share(move) for move in self._moves] + mixing

    def _share(self, move: Move) -> float:
        promise = 1 if move.view is None else self.starts.promise(move.view)
        promise *= self._need(move, self.elite[0]) ** 2 if self.elite else 1
        return float(
            move.share * max(promise**0.5, _LEAST_PROMISE) / (1 if move.is_local else self._partners**0.5)
        )

    def _need(self, move: Move, individual: Individual) -> float:
        """The part of the usual work that a move can use: a few nodes are soon annealed."""
        return (
            min(_SWEEP_WORK * len(individual.separator) / cycle_work(self.problem), 1) if move.wanders else 1
        )

    def _record(self, move: int, gain: float, work: int) -> None:
        """Of the gains that partners make on the whole separator, only the largest survives."""
        is_local = move < len(self._moves) and self._moves[move].is_local
        self._scheduler.record(
            move, gain if is_local else gain / self._partners**0.5, work, work / self._slice()
        )

    def _apply(self, index: int, individual: Individual, other: Individual, most_work: float) -> Individual:
        self._calls += 1
        move = self._moves[index]
        if index not in self._movers:
            self._movers[index] = move.build(self._workspace, self.problem.blocks)
        # The sooner partners hear of a local gain, the less of their work collides with it.
        allowance = (
            move.length * self._patience[index] * self._slice() / (self._partners if move.is_local else 1)
        )
        allowance *= self._need(move, individual)
        self._level.load(individual.genome)
        self._movers[index](self._level, int(min(allowance, most_work)) + 1, other.genome)
        result = snapshot(self._level.separator)
        if not move.wanders or result.cost < individual.cost:
            return min(result, individual, key=by_cost)
        self._patience[index] = min(_PATIENCE * self._patience[index], _MOST_PATIENCE)
        return self.combine(*sorted((result, individual), key=by_cost))

    def _restart(self, individual: Individual) -> Individual:
        """Combine with a new start, unless that is hopeless."""
        self._calls += 1
        fresh = self.starts.next()
        if fresh and self._moves and self.starts.is_close(fresh):
            fresh = self.starts.finished(fresh)
        return self.combine(*sorted((individual, fresh), key=by_cost)) if fresh else individual
