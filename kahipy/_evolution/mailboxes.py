"""Where migrants wait for their island. Neither sender nor receiver ever waits for the other."""

import threading
from typing import NamedTuple

from kahipy._core.dtypes import Labels
from kahipy._search.individual import Cost, Patch
from kahipy._search.race import Name, Standing


class RaceNews(NamedTuple):
    """The lineage, work and last gain of the sender's champion, and what else the sender has learnt."""

    lineage: Name = (0, 0)
    work: float = 0
    patch: Patch | None = None
    standings: tuple[tuple[Name, Standing], ...] = ()
    starts: tuple[float, ...] = ()  # the lightest known result of each


class Migrant(NamedTuple):
    source: int
    cost: Cost
    genome: Labels  # shared between threads, so never written
    news: RaceNews = RaceNews()


class Mailboxes:
    """One box for each island of the run, wherever it lives. A full box drops its worst migrant."""

    def __init__(self, islands: int, capacity: int) -> None:
        self.islands = islands
        self._capacity = capacity
        self._boxes: dict[int, list[Migrant]] = {}
        self._lock = threading.Lock()

    def send(self, island: int, migrant: Migrant) -> None:
        with self._lock:
            box = self._boxes.setdefault(island, [])
            box.append(migrant)
            if len(box) > self._capacity:
                del box[max(range(len(box)), key=lambda place: box[place].cost)]

    def receive(self, island: int) -> list[Migrant]:
        with self._lock:
            return self._boxes.pop(island, [])

    def addressees(self) -> list[int]:
        """The islands that have mail."""
        with self._lock:
            return list(self._boxes)
