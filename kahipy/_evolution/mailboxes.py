"""Where migrants wait for their island. Neither sender nor receiver ever waits for the other."""

import threading
from typing import NamedTuple

from kahipy._core.dtypes import Labels
from kahipy._evolution.population import Cost
from kahipy._search.individual import Patch


class Migrant(NamedTuple):
    source: int
    cost: Cost
    genome: Labels  # shared between threads, so never written
    # Between cooperating islands: the sender's last gain, and the lightest known result of each start.
    patch: Patch | None = None
    starts: tuple[float, ...] = ()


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
