"""The threads of a call, as Python uses them."""

import threading
from collections.abc import Callable, Sequence
from typing import NamedTuple

from kahipy._core.stop import Stop
from kahipy._core.team import Team
from kahipy._errors import KahipyError


class Times(NamedTuple):
    """Seconds of processor time."""

    total: float
    critical: float  # the span: the time that a core for each thread would need at least


class Batch:
    """Tasks that each have a thread."""

    def __init__(self, count: int) -> None:
        self.unfinished = count
        self.error: BaseException | None = None


class ThreadPool(Team):
    """Leaving the `with` block ends all threads. The first exception of a task requests the stop."""

    def __init__(self, threads: int, stop: Stop) -> None:
        super().__init__(threads, stop)
        self._stop = stop
        self._changed = threading.Condition()
        self._started: list[threading.Thread] = []

    def __enter__(self) -> "ThreadPool":
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is not None:
            self._stop.request()
        self.close()
        for thread in self._started:
            thread.join()

    def times(self) -> Times:
        """What the calling task, or else the pool's maker, has spent so far, with all its tasks."""
        return Times(*map(sum, zip(*self.clocks().values(), strict=True)))

    def start(self, tasks: Sequence[Callable[[], object]]) -> Batch:
        """Run each task on a thread of its own, beside the caller's."""
        batch = Batch(len(tasks))
        for place, task in enumerate(tasks):
            thread = threading.Thread(target=self._run, args=(batch, task))
            try:
                thread.start()
            except RuntimeError as refusal:
                error = KahipyError(f"cannot start a thread: {refusal}. Use fewer threads.")
                self._end(batch, len(tasks) - place, error)
                break
            self._started.append(thread)
        return batch

    def wait(self, batch: Batch, seconds: float) -> bool:
        """Whether the batch has ended within that time."""
        with self._changed:
            return self._changed.wait_for(lambda: not batch.unfinished, seconds)

    def _run(self, batch: Batch, task: Callable[[], object]) -> None:
        try:
            task()
        except BaseException as error:
            self._end(batch, 1, error)
        else:
            self._end(batch, 1, None)

    def _end(self, batch: Batch, tasks: int, error: BaseException | None) -> None:
        if error is not None:
            self._stop.request()
        with self._changed:
            batch.error = batch.error or error
            batch.unfinished -= tasks
            self._changed.notify_all()
