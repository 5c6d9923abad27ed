"""Independent lineages that race: which of them gets work next, and when a new one is founded.

Each rung doubles a lineage's work, and its *mark* there is what it then costs. So marks compare lineages at
equal work, whenever and on whichever island they were made. The lightest lineage is the *champion*; the
others are *challengers*, and go on only while their marks are among the best.
"""

import math
from collections import deque
from dataclasses import dataclass, field
from typing import NamedTuple

from kahipy._core.dtypes import NodeIds
from kahipy._core.random import Random
from kahipy._search.config import Start
from kahipy._search.individual import Cost, Individual
from kahipy._search.portfolio import Portfolio

Name = tuple[int, int]  # of a lineage: the island that founded it, and its number there

_PROMOTED = 0.4  # of the lineages on a rung
_MOST_STANDINGS = 64
_MOST_CHALLENGERS = 16
_MOST_SIBLINGS = 4
_CHALLENGER_GENES = 3_000_000  # all challengers together hold no more labels, unless there is only one
_SHARES = (0.1, 0.8)  # of the work, the least and the most that challengers get
# Twice the lineages gain about this part of what the best mark lies below the median.
_GAIN_OF_RIVALS = 0.4
# What is assumed of that lead, and of the champion's gain from twice the work, before they have been seen.
_USUAL_LEAD = 0.02
_USUAL_GAIN = 0.015
_LEAST_SEEN = 0.1  # of the usual, since a few marks can be equal by chance
_CATCHING_UP = 3  # a challenger begins a rung only if this many times its work are left


class Standing(NamedTuple):
    """What all islands know of a lineage."""

    marks: tuple[Cost, ...]
    cost: Cost
    separator: NodeIds


@dataclass(eq=False)
class Lineage:
    name: Name
    best: Individual
    portfolio: Portfolio
    start: Start | None = None  # None if it came from elsewhere
    # The last gains of moves that ran at once. Only one of them lived on, but an overlay has them all.
    siblings: deque[NodeIds] = field(default_factory=lambda: deque(maxlen=_MOST_SIBLINGS))

    @property
    def is_raw(self) -> bool:
        """Whether it has yet to be finished."""
        return not self.portfolio.work


class Race:
    """`rung_work` is the work up to the first rung."""

    def __init__(self, rung_work: float, genome_length: int) -> None:
        self.partners = 1  # the islands that improve the champion, with this one
        self.lineages: list[Lineage] = []  # those whose labels are at hand; the champion comes first
        self.standings: dict[Name, Standing] = {}
        self.news: dict[Name, Standing] = {}  # for the other islands
        self._rung_work = rung_work
        self._most_challengers = min(max(_CHALLENGER_GENES // max(genome_length, 1), 1), _MOST_CHALLENGERS)

    @property
    def champion(self) -> Lineage:
        return self.lineages[0]

    def marks(self, lineage: Lineage) -> tuple[Cost, ...]:
        standing = self.standings.get(lineage.name)
        return standing.marks if standing else ()

    def update(self, lineage: Lineage, individual: Individual) -> None:
        """Let a lineage, which may be new, go on from there. An equal cost counts too, so it can drift."""
        if individual.cost <= lineage.best.cost:
            lineage.best = individual
        if lineage not in self.lineages:
            self.lineages.append(lineage)
        self.lineages.sort(key=lambda each: each.best.cost)
        marks = before = self.marks(lineage)
        while lineage.portfolio.work >= self._work_until(len(marks)):
            marks += (lineage.best.cost,)
        standing = Standing(marks, lineage.best.cost, lineage.best.separator)
        if self.partners > 1 and (marks != before or lineage.name not in self.standings):
            self.news[lineage.name] = standing
        self.learn(lineage.name, standing)
        if len(self.lineages) > 1 + self._most_challengers:
            self.lineages.remove(
                max(self.lineages[1:], key=lambda each: (not self._deserves(each), each.best.cost))
            )

    def learn(self, name: Name, standing: Standing) -> None:
        known = self.standings.get(name, standing)
        marks = max(known.marks, standing.marks, key=len)
        self.standings[name] = min(standing, known, key=lambda each: each.cost)._replace(marks=marks)
        if len(self.standings) > _MOST_STANDINGS:
            names = [name for name in self.standings if all(each.name != name for each in self.lineages)]
            del self.standings[max(names, key=lambda name: self.standings[name].cost)]

    def mates(self, lineage: Lineage, rng: Random) -> list[NodeIds]:
        """Its siblings, and the separators of one to all other lineages, of which light ones are likelier."""
        others = sorted(
            (each for name, each in self.standings.items() if name != lineage.name),
            key=lambda each: each.cost,
        )
        count = min(int((len(others) + 1) ** rng.fraction()) + 1, len(others))
        drawn = [others.pop(int(len(others) * rng.fraction() ** 2)).separator for _ in range(count)]
        return [*lineage.siblings, *drawn]

    def credit(self, spent: float, done: float, left: float) -> float:
        """The work that challengers may still get, who have `spent` so much of all that is `done`.

        They get their share of the whole run as early as the champion can spare it.
        """
        return 0 if spent > _SHARES[1] * done else max(self._share() * (done + left) - spent, 0)

    def runners(self, has_credit: bool, left: float) -> list[Lineage]:
        """The challengers that are due, the furthest first. One that leads the champion needs no credit."""
        due = [
            each
            for each in self.lineages[1:]
            if (self._leads(each) or (has_credit and self._deserves(each)))
            and _CATCHING_UP * (self._work_until(len(self.marks(each))) - each.portfolio.work) < left
        ]
        return sorted(due, key=lambda each: -len(self.marks(each)))

    def may_found(self, work: float, left: float) -> bool:
        return _CATCHING_UP * (work + self._rung_work) < left

    def _work_until(self, rung: int) -> float:
        return self._rung_work * 2.0**rung

    def _marks_on(self, rung: int) -> list[Cost]:
        return sorted(each.marks[rung] for each in self.standings.values() if len(each.marks) > rung)

    def _leads(self, challenger: Lineage) -> bool:
        own, rival = self.marks(challenger), self.marks(self.champion)
        is_ahead = 0 < len(own) <= len(rival) and own[-1] < rival[len(own) - 1]
        return is_ahead and self._place(own) <= 1

    def _deserves(self, challenger: Lineage) -> bool:
        """A start's weight says little, so each gets to the first rung."""
        own = self.marks(challenger)
        return not own or self._place(own) <= _PROMOTED * len(self._marks_on(len(own) - 1))

    def _place(self, marks: tuple[Cost, ...]) -> int:
        """Of the last mark on its rung, from 1. It comes after its equals, so a tie is no reason to go on."""
        return sum(mark <= marks[-1] for mark in self._marks_on(len(marks) - 1))

    def _share(self) -> float:
        """Challengers and the champion share the work by what twice as much would gain for each."""
        rivalry = _GAIN_OF_RIVALS * max(self._lead(), _LEAST_SEEN * _USUAL_LEAD)
        # Gains on one separator collide, so each further island adds less to the champion.
        progress = max(self._gain(), _LEAST_SEEN * _USUAL_GAIN) / math.sqrt(self.partners)
        return min(max(rivalry / (rivalry + progress), _SHARES[0]), _SHARES[1])

    def _lead(self) -> float:
        """Of the best mark over the median, on the highest rung that has three."""
        rungs = sorted((len(each.marks) for each in self.standings.values()), reverse=True)
        if len(rungs) < 3 or not rungs[2]:
            return _USUAL_LEAD
        marks = self._marks_on(rungs[2] - 1)
        return abs(marks[len(marks) // 2][1] / max(marks[0][1], 1) - 1)

    def _gain(self) -> float:
        """Of the champion from each doubling of its work, since its last mark but one."""
        marks = self.marks(self.champion)
        if len(marks) < 2:
            return _USUAL_GAIN
        doublings = math.log2(max(self.champion.portfolio.work / self._work_until(len(marks) - 2), 2))
        return (marks[-2][1] / max(self.champion.best.weight, 1) - 1) / doublings
