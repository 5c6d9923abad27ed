"""One line on a terminal that shows how a search is going."""

import math
import os
import sys
import threading
from types import TracebackType

from kahipy._cli.common import ERASE_LINE
from kahipy._core.stop import now
from kahipy._search.gauge import Gauge

REDRAW_SECONDS = 0.2
BAR_WIDTH, NARROWEST_BAR = 24, 5
USUAL_COLUMNS = 80


class ProgressLine:
    """A progress callback and context manager that draws on standard error, and erases itself.

    A thread of its own keeps the clock moving while the search finds nothing new.
    """

    def __init__(
        self, time_limit: float = math.inf, measure: str = "weight", gauge: Gauge | None = None
    ) -> None:
        self._gauge = gauge
        self._best = f"best separator {measure}"
        self._time_limit = time_limit
        self._started = now()
        self._weight: float | None = None
        self._done = threading.Event()
        self._painter = threading.Thread(target=self._paint, daemon=True)

    def __call__(self, seconds: float, weight: float) -> None:
        self._weight = weight

    def __enter__(self) -> "ProgressLine":
        self._painter.start()
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._done.set()
        self._painter.join()

    def text(self, seconds: float) -> str:
        best = [] if self._weight is None else [f"{self._best} {self._weight}"]
        state = "  ".join([self._gauge.phase, *best] if self._gauge else best or ["searching"])
        if math.isinf(self._time_limit):
            left = self._gauge and self._gauge.seconds_left(seconds)
            return f"{seconds:.1f} s{f', about {_rounded(left)} left' if left else ''}  {state}"
        return _with_bar(seconds / self._time_limit, f"{seconds:.1f} of {self._time_limit:g} s  {state}")

    def _paint(self) -> None:
        try:
            while not self._done.wait(REDRAW_SECONDS):
                line = self.text(now() - self._started)
                if len(line) > _room():
                    line = line.replace(self._best, "best")[: _room()]
                print(ERASE_LINE + line, end="", file=sys.stderr, flush=True)
            print(ERASE_LINE, end="", file=sys.stderr, flush=True)
        except OSError:
            pass  # The terminal has gone, and the search goes on without it.


class PercentLine(ProgressLine):
    """For work whose callback reports the percentage that is done."""

    def text(self, seconds: float) -> str:
        percent = self._weight or 0
        return _with_bar(percent / 100, f"{seconds:.1f} s  {percent} %")


def _rounded(seconds: float) -> str:
    return f"{math.ceil(seconds)} s" if seconds < 100 else f"{round(seconds / 60)} min"


def _with_bar(done: float, words: str) -> str:
    """The bar gives way to the words in a narrow terminal."""
    width = min(BAR_WIDTH, _room() - len(words) - len("[] "))
    if width < NARROWEST_BAR:
        return words
    return f"[{'#' * int(width * min(done, 1)):-<{width}}] {words}"


def _room() -> int:
    """A line that reaches the last column may wrap, and then each redraw scrolls."""
    try:
        columns = os.get_terminal_size(sys.stderr.fileno()).columns
    except (OSError, ValueError):
        columns = 0
    return (columns or USUAL_COLUMNS) - 1
