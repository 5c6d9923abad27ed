"""Which move a lineage makes next, and for how long."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from kahipy._core.random import Random
from kahipy._search.config import Move, View
from kahipy._search.individual import Individual
from kahipy._search.scheduler import Scheduler

# A move is allowed this part of the work so far, within these efforts, so early gains wait for no long move.
_SLICE = 0.12
_SLICE_EFFORTS = (1, 8)
_SWEEP_WORK = 20_000  # the most that a move which wanders spends per separator node and unit of effort
_LEAST_PROMISE = 0.2  # the part of its share that a move keeps when the starts of its view have lost
# A wandering move that gains nothing is allowed this much more next time, up to a bound.
_PATIENCE = 1.5
_MOST_PATIENCE = 6


class Turn(NamedTuple):
    """A move that is due."""

    portfolio: "Portfolio"
    place: int  # of the move there
    parent: Individual
    allowance: int
    most_work: float  # that is left, also for what follows the move

    @property
    def move(self) -> Move:
        return self.portfolio.moves[self.place]


class Offspring(NamedTuple):
    individual: Individual  # no worse than the parent
    work: int
    was_in_vain: bool = False  # the move wandered, and found nothing better


class Portfolio:
    """`unit` is the work of one cycle, and `promise` tells how well the starts of a view have done."""

    def __init__(self, moves: Sequence[Move], unit: float, promise: Callable[[View], float]) -> None:
        self.moves = moves
        self.work = 0.0  # of all moves so far, with what those of the partners are worth
        self._partners = 1  # the searches that improve the same separator, with this one
        self._unit = unit
        self._promise = promise
        self._patience = [1.0] * len(moves)
        self._scheduler = Scheduler([move.share for move in moves])

    def on_overlay(self, unit: float) -> "Portfolio":
        return Portfolio(
            [move for move in self.moves if move.build and not move.thinnest], unit, self._promise
        )

    def join(self, partners: int, rng: Random) -> None:
        """Long moves wait a random while, or all partners would begin with the same ones."""
        for place, move in enumerate(self.moves if partners > self._partners else ()):
            effort = 0 if move.is_local else move.length
            self._scheduler.postpone(place, (1 - 1 / partners) * rng.fraction() * effort * self._slice())
        self._partners = partners

    def plan(self, parent: Individual, most_work: float, most_moves: int = 1) -> list[Turn]:
        """Moves that run at once. Together they fill no more than that work."""
        self._scheduler.shares = [self._share(move, parent) for move in self.moves]
        turns: list[Turn] = []
        works = []
        while not turns or (most_work > 0 and len(turns) < most_moves):
            place = self._scheduler.choose()
            allowance = min(self._allowance(self.moves[place], parent) * self._patience[place], most_work)
            turns.append(Turn(self, place, parent, int(allowance) + 1, most_work))
            works.append(allowance + self.moves[place].wanders * self._unit)
            self._scheduler.postpone(place, works[-1])
            most_work -= works[-1]
        for turn, work in zip(turns, works, strict=True):
            self._scheduler.postpone(turn.place, -work)
        return turns

    def record(self, turn: Turn, offspring: Offspring) -> None:
        gain = max(turn.parent.weight - offspring.individual.weight, 0)
        worth = 1 if turn.move.is_local else self._survival
        self._scheduler.record(turn.place, worth * gain, offspring.work, offspring.work / self._slice())
        self.work += offspring.work / self._survival
        if offspring.was_in_vain:
            self._patience[turn.place] = min(_PATIENCE * self._patience[turn.place], _MOST_PATIENCE)

    def _allowance(self, move: Move, individual: Individual) -> float:
        work = move.length * self._slice() * self._need(move, individual)
        # The sooner partners hear of a local gain, the less of their work collides with it.
        return work / self._partners if move.is_local else work

    @property
    def _survival(self) -> float:
        """What a gain on the whole separator is worth, since only the largest among the partners survives."""
        return float(self._partners**-0.5)

    def _slice(self) -> float:
        least, most = (effort * self._unit for effort in _SLICE_EFFORTS)
        return min(max(_SLICE * self.work * self._survival, least), most)

    def _share(self, move: Move, individual: Individual) -> float:
        if len(individual.separator) < move.thinnest * len(individual.genome):
            return 0
        promise = 1 if move.view is None else self._promise(move.view) ** 0.5
        share = move.share * max(promise * self._need(move, individual), _LEAST_PROMISE)
        return share if move.is_local else share * self._survival

    def _need(self, move: Move, individual: Individual) -> float:
        """The part of the usual work that a move can use: a few nodes are soon annealed."""
        return min(_SWEEP_WORK * len(individual.separator) / self._unit, 1) if move.wanders else 1
