"""The progress callback of the calls."""

import threading
from collections.abc import Callable
from typing import Any

from kahipy._core.stop import Stop, now
from kahipy._errors import ArgumentError
from kahipy._graph.units import WHOLE, Unit

Progress = Callable[[float, Any], object]  # called with the seconds so far and the separator's cost


def checked_progress(progress: Any) -> Progress | None:
    if progress is not None and not callable(progress):
        raise ArgumentError(f"progress must be a function of (seconds, weight), not {progress!r}.")
    return progress  # type: ignore[no-any-return]


class Relay:
    """Passes improvements from any thread of a search to the callback, one at a time.

    An exception from the callback stops the search, and waits for `raise_pending`.
    """

    def __init__(self, progress: Progress, stop: Stop, started: float, unit: Unit = WHOLE) -> None:
        self._unit = unit
        self._progress = progress
        self._stop = stop
        self._started = started
        self._lock = threading.Lock()
        self._pending: BaseException | None = None

    def __call__(self, weight: int) -> None:
        with self._lock:
            if self._pending is not None:
                return
            try:
                self._progress(now() - self._started, self._unit.amount(weight))
            except BaseException as error:
                self._pending = error
                self._stop.request()

    def raise_pending(self) -> None:
        if self._pending is not None:
            raise self._pending
