"""Which move a run makes next, and for how long."""

from collections.abc import Callable

from kahipy._core.random import Random
from kahipy._search.config import Move, SearchConfig, View, cycle_work
from kahipy._search.individual import Individual
from kahipy._search.problem import Problem
from kahipy._search.scheduler import Scheduler

# A move is allowed this part of the work so far, within these efforts, so early gains wait for no long move.
_SLICE = 0.12
_SLICE_EFFORTS = (1, 8)
_MIXING_EFFORT = 3  # about the least that combining takes
_SWEEP_WORK = 20_000  # the most that a move which wanders spends per separator node and unit of effort
_LEAST_PROMISE = 0.2  # the part of its share that a move keeps when the starts of its view have lost
# A wandering move that gains nothing is allowed this much more next time, up to a bound.
_PATIENCE = 1.5
_MOST_PATIENCE = 6


class Portfolio:
    """The moves of one run, by index. After `moves` come two with another separator: combine and restart.

    `work` tells what the search has done so far, and `promise` how well the starts of a view have done.
    """

    def __init__(
        self,
        problem: Problem,
        config: SearchConfig,
        work: Callable[[], int],
        promise: Callable[[View], float],
    ) -> None:
        self.moves = [move for move in config.moves if problem.suits(move.kind, move.most_edges)]
        self.partners = 1  # the searches that improve the same separator, with this one
        self._mixing_shares = config.mixing_shares
        self._cycle_work = cycle_work(problem)
        self._work = work
        self._began = work()
        self._promise = promise
        self._patience = [1.0] * len(self.moves)
        self._scheduler = Scheduler([move.share for move in self.moves] + list(config.mixing_shares))

    def join(self, partners: int, rng: Random) -> None:
        """Long moves wait a random while, or all partners would begin with the same ones."""
        self.partners = partners
        efforts = [0 if move.is_local else move.length for move in self.moves] + 2 * [_MIXING_EFFORT]
        for index, effort in enumerate(efforts):
            self._scheduler.postpone(index, (1 - 1 / partners) * rng.fraction() * effort * self._slice())

    def plan(self, individual: Individual, most_work: float, most_moves: int) -> list[tuple[int, int]]:
        """Moves that run at once, with their allowances. Together they fill no more than that work."""
        mixing_shares = [share * self._survival for share in self._mixing_shares]
        self._scheduler.shares = [self._share(move, individual) for move in self.moves] + mixing_shares
        planned: list[tuple[int, int]] = []
        works = []
        while not planned or (most_work > 0 and len(planned) < most_moves):
            index, allowance = self._scheduler.choose(), 0.0
            work = max(self._scheduler.usual_work(index), _MIXING_EFFORT * self._cycle_work)
            if index >= len(self.moves) > 0 and work > most_work:
                index = self._scheduler.choose(len(self.moves))  # these can be cut to size
            if index < len(self.moves):
                move = self.moves[index]
                allowance = min(self._allowance(move, individual) * self._patience[index], most_work)
                work = allowance + move.wanders * self._cycle_work
            planned.append((index, int(allowance) + 1))
            self._scheduler.postpone(index, work)
            works.append(work)
            most_work -= work
        for (index, _), work in zip(planned, works, strict=True):
            self._scheduler.postpone(index, -work)
        return planned

    def _allowance(self, move: Move, individual: Individual) -> float:
        work = move.length * self._slice() * self._need(move, individual)
        # The sooner partners hear of a local gain, the less of their work collides with it.
        return work / self.partners if move.is_local else work

    def lengthen(self, index: int) -> None:
        self._patience[index] = min(_PATIENCE * self._patience[index], _MOST_PATIENCE)

    def record(self, index: int, gain: float, work: int) -> None:
        is_local = index < len(self.moves) and self.moves[index].is_local
        self._scheduler.record(index, gain if is_local else gain * self._survival, work, work / self._slice())

    @property
    def _survival(self) -> float:
        """What a gain on the whole separator is worth, since only the largest among the partners survives."""
        return float(self.partners**-0.5)

    def _slice(self) -> float:
        least, most = (effort * self._cycle_work for effort in _SLICE_EFFORTS)
        return min(max(_SLICE * (self._work() - self._began), least), most)

    def _share(self, move: Move, individual: Individual) -> float:
        promise = 1 if move.view is None else self._promise(move.view) ** 0.5
        share = move.share * max(promise * self._need(move, individual), _LEAST_PROMISE)
        return share if move.is_local else share * self._survival

    def _need(self, move: Move, individual: Individual) -> float:
        """The part of the usual work that a move can use: a few nodes are soon annealed."""
        return min(_SWEEP_WORK * len(individual.separator) / self._cycle_work, 1) if move.wanders else 1
