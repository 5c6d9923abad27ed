"""Which start a run makes next. A preset's starts compete, and those that do well are drawn more often."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from kahipy._core.random import Random
from kahipy._search.config import SearchConfig, Start, View
from kahipy._search.individual import Individual
from kahipy._search.operators import Attempt, Outcome
from kahipy._search.problem import Problem

# A start whose best is this much heavier than the best of all is drawn e times less often.
_TOLERANCE = 0.04
# Multilevel starts vary so much from run to run that these odds remain, divided by the tries so far.
_LEAST_ODDS = 0.3
# A start that is this many times as heavy as the best is not finished.
_HOPELESS = 1.3
# Aiming at full blocks leaves up to this much slack. One start in four aims at equal blocks instead.
_MOST_SLACK = 0.03
_EQUAL_RATE = 0.25
_EQUAL_BLOCKS = 1e18  # a slack that leaves all room to the blocks
# Before there is a separator to go by, a mesh's blocks are assumed to lose this share to it.
_FIRST_CUT = 0.03
# More tries are owed if the best start breaks a constraint, or mending it multiplied its weight by this.
_SPOILT = 4
_MOST_RETRIES = 5
_SHORT_BORDER = 16  # nodes per block; few separators have less
_LONE_TRIES = 3  # of a bisection on the dual that no other start comes close to


class Founder(NamedTuple):
    individual: Individual | None  # None if it is hopeless, or a stop came first
    start: Start | None = None


class _Entrant:
    """A start, and how it has done."""

    def __init__(self, start: Start) -> None:
        self.start = start
        self.tries = 0
        self.lightest = math.inf
        self.best_mark = math.inf  # of its lineages, on the first rung


class Starts:
    def __init__(self, problem: Problem, config: SearchConfig, rng: Random) -> None:
        self._problem = problem
        self._config = config
        self._rng = rng
        self._entrants = [
            _Entrant(each)
            for each in config.starts
            if problem.suits(each.kind, each.most_edges) and each.unless not in problem.kinds
        ]
        self._owed = list(self._entrants)  # a first try
        self._lightest = math.inf
        self._most_feasible = problem.reduced.penalty - 1
        self._cut_weight = 0
        self._has_answer = False
        self.is_exact = problem.is_tiny and not config.is_published

    @property
    def owes_a_try(self) -> bool:
        return bool(self._owed)

    @property
    def _cut(self) -> float:
        """The weight that the lightest start takes from the blocks."""
        return self._cut_weight if self._problem.reduced.has_costs else self._lightest

    def share(self, place: int, partners: int) -> None:
        """Leave the other first tries to the partners, whose results come through `learn`."""
        self._owed = self._owed[place % len(self._owed) :: partners] if self._owed else []

    def results(self) -> tuple[float, ...]:
        return tuple(each.lightest for each in self._entrants)

    def learn(self, results: Sequence[float]) -> None:
        for entrant, weight in zip(self._entrants, results, strict=False):
            if weight < entrant.lightest:
                entrant.lightest, entrant.tries = weight, max(entrant.tries, 1)
                self._lightest = min(self._lightest, weight)

    def plan(self, most: int, *parents: Individual) -> list[Attempt]:
        """Attempts that can run at once: first tries that need not know of each other, or else draws."""
        wave = self._owed[:1]
        for entrant in self._owed[1:]:
            if len(wave) < most and not self._must_wait(entrant, wave):
                wave.append(entrant)
        for entrant in wave:
            self._owed.remove(entrant)
        wave = wave or [self._draw() for _ in range(most)]
        return [Attempt(each.start, *self._aim(each), self._bound(), parents) for each in wave]

    def record(self, attempts: Sequence[Attempt], outcomes: Sequence[Outcome | None]) -> list[Founder]:
        for attempt, outcome in zip(attempts, outcomes, strict=True):
            if outcome is not None:
                self._record(self._entrant(attempt.start), outcome)
        if not self._owed and self._problem.blocks == 2 and self._config.moves:
            self._owed = self._lone_leader()
        pairs = zip(attempts, outcomes, strict=True)
        return [Founder(outcome and outcome.individual, attempt.start) for attempt, outcome in pairs]

    def _record(self, entrant: _Entrant, outcome: Outcome) -> None:
        entrant.tries += 1
        entrant.lightest = min(entrant.lightest, outcome.weight)
        self._has_answer |= outcome.individual is not None
        if outcome.individual is not None and outcome.weight < self._lightest:
            self._lightest, self._cut_weight = outcome.weight, outcome.cut_weight
        self._owed = [each for each in self._owed if each.tries or self._is_worth_a_try(each.start)]
        is_spoilt = self._lightest > min(_SPOILT * outcome.unenforced_weight, self._most_feasible)
        if is_spoilt and self._problem.is_constrained and not self._owed and entrant.tries < _MOST_RETRIES:
            self._owed.append(entrant)

    def _must_wait(self, entrant: _Entrant, wave: list[_Entrant]) -> bool:
        start = entrant.start
        may_be_thin = start.thinnest * self._problem.genome_length > _SHORT_BORDER * self._problem.blocks
        needs_a_rival = may_be_thin or start.thickest < 1 or start.fills_blocks or start.view == "front"
        if needs_a_rival and math.isinf(self._lightest):
            return True
        return not self._tried(start.view) and any(each.start.view == start.view for each in wave)

    def _tried(self, view: View) -> list[_Entrant]:
        return [each for each in self._entrants if each.tries and each.start.view == view]

    def _lone_leader(self) -> list[_Entrant]:
        """A start that alone sees the good cuts has no rival to make up for its bad luck."""
        close = [each for each in self._entrants if each.lightest <= _HOPELESS * self._lightest]
        is_alone = len(close) == 1 and close[0].start.view == "hypergraph"
        return close * (_LONE_TRIES - close[0].tries) if is_alone else []

    def mark(self, start: Start, weight: int) -> None:
        """What a start weighs after some moves says more about it than what it weighs at first."""
        entrant = self._entrant(start)
        entrant.best_mark = min(entrant.best_mark, weight)

    def _entrant(self, start: Start) -> _Entrant:
        return next(each for each in self._entrants if each.start is start)

    def promise(self, view: View) -> float:
        """From 1 for the view of the best start to 0 for one whose starts are far worse or were left out."""
        if math.isinf(self._lightest):
            return 1
        return max((self._odds(each) for each in self._entrants if each.start.view == view), default=0)

    def _bound(self) -> float:
        bound = _HOPELESS * self._lightest + 2 * self._problem.reduced.dearest_node
        return bound if self._has_answer and not self._config.is_published else math.inf

    def _is_worth_a_try(self, start: Start) -> bool:
        if (
            min((each.lightest for each in self._tried(start.view)), default=0)
            > start.tolerance * self._lightest
        ):
            return False
        return start.thinnest <= self._cut / max(self._problem.reduced.total_weight, 1) <= start.thickest

    def _odds(self, entrant: _Entrant) -> float:
        if not entrant.tries:
            return 0
        weight, best = entrant.lightest, self._lightest
        if math.isfinite(entrant.best_mark):
            weight, best = entrant.best_mark, min(each.best_mark for each in self._entrants)
        # Small separators differ by chance, so a node or two count for little.
        scale = _TOLERANCE * best + 2 * self._problem.mean_node_cost + 1e-9
        return math.exp(min(best - weight, 0) / scale)

    def _draw(self) -> _Entrant:
        odds = [
            max(self._odds(each), _LEAST_ODDS / each.tries)
            if each.tries and each.start.view in ("graph", "hypergraph")
            else self._odds(each)
            for each in self._entrants
        ]
        ticket = self._rng.fraction() * sum(odds)
        for entrant, share in zip(self._entrants, odds, strict=True):
            ticket -= share
            if ticket < 0:
                return entrant
        return self._entrants[0]

    def _aim(self, entrant: _Entrant) -> tuple[float, float]:
        """The cut to expect, and the slack to leave."""
        view, weight = entrant.start.view, self._problem.reduced.total_weight
        if self._config.is_published or self._problem.blocks == 2 or self._problem.reduced.has_fixed:
            return 0, _EQUAL_BLOCKS
        if math.isinf(self._lightest) or not (entrant.tries or entrant.start.fills_blocks):
            return _FIRST_CUT * weight * (view == "graph"), _EQUAL_BLOCKS
        # Natural cuts need all the slack that there is, unless the separator gives them more.
        is_thin = view == "hypergraph" and self._cut < _MOST_SLACK * weight
        is_equal = is_thin or self._rng.fraction() < _EQUAL_RATE
        return self._cut, _EQUAL_BLOCKS if is_equal else _MOST_SLACK * self._rng.fraction()
