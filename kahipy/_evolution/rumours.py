"""Randomised rumour spreading: how an island's best individual reaches the others."""

from __future__ import annotations

from random import Random
from typing import TYPE_CHECKING

from kahipy._evolution.mailboxes import Mailboxes, Migrant
from kahipy._evolution.population import Population

if TYPE_CHECKING:
    from kahipy._search import Individual, Search
    from kahipy._search.individual import Cost


class Rumours:
    """One island's side of the protocol."""

    def __init__(self, island: int, mailboxes: Mailboxes, search: Search, rng: Random) -> None:
        self._island = island
        self._mailboxes = mailboxes
        self._search = search
        self._rng = rng
        self._others = [other for other in range(mailboxes.islands) if other != island]
        self._rounds = len(self._others).bit_length()  # log2 of the islands, rounded up
        self._spreading: Cost | None = None
        self._uninformed: list[int] = []

    def exchange(self, population: Population) -> None:
        """In each round, send the best to a random island that has not had it, and take in arrivals."""
        for _ in range(self._rounds):
            self._notice(population.best.cost, self._island)
            if self._uninformed:
                self._send(self._uninformed.pop(), population.best)
            for migrant in self._mailboxes.receive(self._island):
                if population.admits(migrant.cost):
                    population.insert(self._search.revive(migrant.genome))
                    self._notice(population.best.cost, migrant.source)

    def share(self, individual: Individual, copies: int) -> None:
        """Send any individual to that many random islands, as far as there are so many."""
        for island in self._rng.sample(self._others, min(copies, len(self._others))):
            self._send(island, individual)

    def _notice(self, best: Cost, source: int) -> None:
        """After an improvement every island is eligible again, but for the one that it came from."""
        if self._spreading is None or best < self._spreading:
            self._spreading = best
            self._uninformed = [island for island in self._others if island != source]
            self._rng.shuffle(self._uninformed)

    def _send(self, island: int, individual: Individual) -> None:
        self._mailboxes.send(island, Migrant(self._island, individual.cost, individual.genome))
