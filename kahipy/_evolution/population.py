"""The individuals of one island: tournament selection and eviction by similarity."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING

from kahipy._evolution.similarity import most_similar

if TYPE_CHECKING:
    from kahipy._search.individual import Cost, Individual


class Population:
    """Between one and `capacity` individuals. The best cost never rises."""

    def __init__(self, first: Individual, capacity: int) -> None:
        self.capacity = capacity
        self.members = [first]
        self.best = first

    @property
    def is_full(self) -> bool:
        return len(self.members) >= self.capacity

    def admits(self, cost: Cost) -> bool:
        """Whether `insert` would take an individual of this cost."""
        return not self.is_full or any(member.cost >= cost for member in self.members)

    def insert(self, newcomer: Individual) -> None:
        """Take a free place, or else evict the most similar of the members that are no better.

        A copy of a member replaces it even while places are free, or one rumour would fill them all.
        """
        cost = newcomer.cost
        rivals = [place for place, member in enumerate(self.members) if member.cost >= cost]
        nearest, distance = most_similar(newcomer.separator, [self.members[i].separator for i in rivals])
        if rivals and (self.is_full or distance == 0):
            self.members[rivals[nearest]] = newcomer
        elif not self.is_full:
            self.members.append(newcomer)
        if cost <= self.best.cost:
            self.best = newcomer

    def select(self, rng: Random) -> Individual:
        """The better of two random members."""
        return self.members[self._tournament(range(len(self.members)), rng)]

    def select_parents(self, rng: Random) -> tuple[Individual, Individual]:
        """The winners of two tournaments, the better first. They differ, so it takes two members."""
        places = list(range(len(self.members)))
        first = self.members[places.pop(self._tournament(places, rng))]
        second = self.members[self._tournament(places, rng)]
        return (first, second) if first.cost <= second.cost else (second, first)

    def _tournament(self, places: Sequence[int], rng: Random) -> int:
        # Drawn with replacement, so that the worst member of a tiny population still has a chance.
        return min(rng.choices(places, k=2), key=lambda place: self.members[place].cost)
