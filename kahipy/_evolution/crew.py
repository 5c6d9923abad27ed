"""The threads that run the islands of one process."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterable

from kahipy._errors import KahipyError
from kahipy._evolution.island import Island
from kahipy._evolution.journal import Journal
from kahipy._evolution.transport import describe


class Crew:
    """Even a lone island gets a thread, which leaves the main thread free for signals, MPI and files."""

    def __init__(self, journal: Journal, new_island: Callable[[int], Island]) -> None:
        self._journal = journal
        self._new_island = new_island
        self._threads: list[threading.Thread] = []

    def start(self, numbers: Iterable[int]) -> None:
        for number in numbers:
            if number != 0 and self._journal.stop.reached():  # island 0 owes an answer however late it is
                return
            thread = threading.Thread(target=self._work, args=(number,), name=f"island {number}")
            try:
                thread.start()
            except RuntimeError as error:
                self._journal.fail(KahipyError(f"no thread for island {number}: {error}. Use fewer threads."))
                return
            self._threads.append(thread)

    def wait(self, seconds: float) -> bool:
        """Pause for that long, or less if an island ends. Returns whether all have ended."""
        if not self._threads:
            time.sleep(seconds)
            return True
        self._threads[-1].join(seconds)
        while self._threads and not self._threads[-1].is_alive():
            self._threads.pop()
        return not self._threads

    def _work(self, number: int) -> None:
        try:
            island = self._new_island(number)
            island.run()
            self._journal.count(island.tally)
        except BaseException as error:
            failure = KahipyError(f"island {number} failed: {describe(error)}")
            failure.__cause__ = error
            self._journal.fail(failure)
