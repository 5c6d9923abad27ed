"""Running a tree of jobs on threads."""

import threading
from collections.abc import Callable, Iterator, Sequence
from typing import Optional

from kahipy._core.stop import Stop

# A job may return an iterator. Each item of that is a list of jobs, which all end before it goes on.
Job = Callable[[], Optional["Forks"]]
Forks = Iterator[Sequence[Job]]


class _Frame:
    def __init__(self, job: Job, parent: "_Frame | None") -> None:
        self.job = job
        self.parent = parent
        self.forks: Forks | None = None
        self.unfinished = 0

    def advance(self) -> Sequence[Job]:
        """Run up to the next fork, and return its jobs; none at the end."""
        if self.forks is None:
            self.forks = filter(None, self.job() or ())
        return next(self.forks, ())


class ForkJoin:
    """The calling thread is one of the threads. An exception requests the stop, and `run` raises it."""

    def __init__(self, threads: int, stop: Stop) -> None:
        self._threads = threads
        self._stop = stop
        self._changed = threading.Condition()
        self._ready: list[_Frame] = []
        self._over = False
        self._error: BaseException | None = None

    def run(self, job: Job) -> None:
        """Returns early when the stop is requested."""
        self._ready.append(_Frame(job, None))
        helpers = []
        try:
            for _ in range(self._threads - 1):
                helper = threading.Thread(target=self._work)
                try:
                    helper.start()
                except RuntimeError:
                    break  # The system has no more threads, and the result does not depend on them.
                helpers.append(helper)
            self._work()
        finally:
            self._end()
            for helper in helpers:
                helper.join()
        if self._error is not None:
            raise self._error

    def _work(self) -> None:
        try:
            while not self._stop.requested and (frame := self._take()) is not None:
                self._settle(frame, frame.advance())
        except BaseException as error:
            self._error = self._error or error
            self._stop.request()
        self._end()

    def _take(self) -> _Frame | None:
        with self._changed:
            self._changed.wait_for(lambda: self._ready or self._over)
            # Oldest first: that is breadth first, which leaves the small jobs to fill the gaps at the end.
            return None if self._over else self._ready.pop(0)

    def _settle(self, frame: _Frame, jobs: Sequence[Job]) -> None:
        with self._changed:
            frame.unfinished = len(jobs)
            if jobs:
                self._ready += [_Frame(job, frame) for job in jobs]
            elif frame.parent is None:
                self._over = True
            else:
                frame.parent.unfinished -= 1
                if frame.parent.unfinished == 0:
                    self._ready.insert(0, frame.parent)
            self._changed.notify_all()

    def _end(self) -> None:
        with self._changed:
            self._over = True
            self._changed.notify_all()
