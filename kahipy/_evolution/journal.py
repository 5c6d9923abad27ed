"""What the islands of one process have achieved, for its main thread to pass on."""

import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from kahipy._core.stop import Stop, now
from kahipy._search.problem import Answer


class Row(NamedTuple):
    """A line of the log."""

    seconds: float
    island: int
    operator: str
    separator_weight: int


@dataclass
class Tally:
    individuals: int = 0
    offspring: int = 0
    communication_seconds: float = 0.0
    bytes_sent: int = 0
    # By operator: how often it was tried, and how often the offspring was better than its best parent.
    tries: Counter[str] = field(default_factory=Counter)
    improvements: Counter[str] = field(default_factory=Counter)

    def count_try(self, operator: str, has_improved: bool) -> None:
        self.tries[operator] += 1
        self.improvements[operator] += has_improved

    def add(self, other: "Tally") -> None:
        self.individuals += other.individuals
        self.offspring += other.offspring
        self.communication_seconds += other.communication_seconds
        self.bytes_sent += other.bytes_sent
        self.tries.update(other.tries)
        self.improvements.update(other.improvements)


class Journal:
    """Shared by the threads of a process. The journal of rank 0 also collects those of the other ranks."""

    def __init__(self, stop: Stop) -> None:
        self.stop = stop
        self.keeps_rows = False
        self.best: Answer | None = None
        self.failure: BaseException | None = None
        self.tally = Tally()
        self._started = now()
        self._rows: list[Row] = []
        self._lock = threading.RLock()  # a signal handler may call `fail` while its thread holds the lock

    def start_clock(self, time_limit: float) -> None:
        self._started = now()
        self.stop.deadline = self._started + time_limit

    def seconds(self) -> float:
        return now() - self._started

    def offer(self, answer: Answer) -> None:
        with self._lock:
            if self.best is None or answer.cost < self.best.cost:
                self.best = answer

    def record(self, island: int, operator: str, weight: int) -> None:
        if self.keeps_rows:
            with self._lock:
                self._rows.append(Row(self.seconds(), island, operator, weight))

    def take_rows(self) -> tuple[list[Row], float]:
        """The rows since the last call, in order, and a time that no later row precedes."""
        with self._lock:
            rows, self._rows = self._rows, []
            return rows, self.seconds()

    def count(self, tally: Tally) -> None:
        with self._lock:
            self.tally.add(tally)

    def fail(self, error: BaseException) -> None:
        """End the run. The first failure is the one to report."""
        with self._lock:
            if self.failure is None:
                self.failure = error
        self.stop.request()

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Turn an exception into the run's failure, so that this rank can still leave in good order."""
        try:
            yield
        except BaseException as error:
            self.fail(error)
