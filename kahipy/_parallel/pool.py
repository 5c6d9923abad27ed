"""The thread pool. Importing concurrent.futures for this would cost a tenth of a short run."""

import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from kahipy._core.stop import Stop
from kahipy._errors import KahipyError

_T = TypeVar("_T")


class Times(NamedTuple):
    """Seconds of processor time."""

    total: float
    critical: float  # on the longest chain of tasks: the time that a core for each thread would need


class _Running(threading.local):
    """A thread's task, and what to add to the thread's own time to get that task's `Times`."""

    batch: "Batch | None" = None
    extra = Times(0, 0)


class Batch:
    """The tasks of one call. `parent` is the batch of the task that made the call."""

    def __init__(self, tasks: Sequence[Callable[[], Any]], parent: "Batch | None") -> None:
        self.tasks = dict(enumerate(tasks))  # until they run: an idle worker must not keep their memory
        self.waiting = deque(self.tasks)
        self.parent = parent
        self.results: list[Any] = [None] * len(tasks)
        self.times = [Times(0, 0)] * len(tasks)
        self.unfinished = len(tasks)
        self.error: BaseException | None = None

    def descends_from(self, ancestor: "Batch") -> bool:
        return self is ancestor or (self.parent is not None and self.parent.descends_from(ancestor))


class ThreadPool:
    """Up to `threads` threads, of which the caller's is one. The others start when there is work for them.

    Leaving the `with` block ends them. The first exception of a task requests the stop.
    """

    def __init__(self, threads: int, stop: Stop) -> None:
        self.threads = threads
        self._stop = stop
        self._changed = threading.Condition()
        self._open: list[Batch] = []  # those with waiting tasks, oldest first
        self._workers: list[threading.Thread] = []
        self._running = _Running()
        self._running.extra = Times(-time.thread_time(), -time.thread_time())
        self._closed = False

    def __enter__(self) -> "ThreadPool":
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is not None:  # it may have come from a signal while tasks were being handed out
            self._stop.request()
        with self._changed:
            self._closed = True
            self._changed.notify_all()
        for worker in self._workers:
            worker.join()

    def map(self, tasks: Sequence[Callable[[], _T]]) -> list[_T]:
        """The results of all tasks, or the first exception once the running ones have ended.

        The first task runs on the calling thread. Tasks may call `map` themselves. While a thread waits
        here, it runs only these tasks and their descendants.
        """
        if self.threads == 1 or len(tasks) < 2:
            return [task() for task in tasks]
        batch = Batch(tasks, self._running.batch)
        first = batch.waiting.popleft()
        self._post(batch)
        self._run(batch, first)
        while batch.unfinished:
            try:
                self._work(batch)
            except BaseException as error:  # from a signal's handler
                self._fail(batch, error)
        if batch.error is not None:
            raise batch.error
        total = sum(times.total for times in batch.times)
        self._charge(total, max(total / self.threads, *(times.critical for times in batch.times)))
        return batch.results

    def times(self) -> Times:
        """What the calling task, or else the pool's maker, has spent so far, with all that it has mapped."""
        own, extra = time.thread_time(), self._running.extra
        return Times(own + extra.total, own + extra.critical)

    def _charge(self, total: float, critical: float) -> None:
        extra = self._running.extra
        self._running.extra = Times(extra.total + total, extra.critical + critical)

    def start(self, tasks: Sequence[Callable[[], object]]) -> Batch:
        """Run each task on a thread of its own, beside the caller's."""
        batch = Batch(tasks, None)
        if refusal := self._post(batch):
            self._fail(batch, KahipyError(f"cannot start a thread: {refusal}. Use fewer threads."))
        return batch

    def wait(self, batch: Batch, seconds: float) -> bool:
        """Whether the batch has ended within that time."""
        with self._changed:
            return self._changed.wait_for(lambda: not batch.unfinished, seconds)

    def _post(self, batch: Batch) -> RuntimeError | None:
        """Offer the tasks to the workers. Returns the system's reason if it has too few threads for them."""
        with self._changed:
            if batch.waiting:
                self._open.append(batch)
            self._changed.notify_all()
            for _ in range(min(len(batch.waiting), self.threads - 1 - len(self._workers))):
                worker = threading.Thread(target=self._work, args=(None,))
                try:
                    worker.start()
                except RuntimeError as refusal:
                    return refusal
                self._workers.append(worker)
        return None

    def _work(self, awaited: Batch | None) -> None:
        """Run tasks until the awaited batch has ended; a worker awaits none."""
        while True:
            with self._changed:
                while (batch := self._next_batch(awaited)) is None:
                    if not awaited.unfinished if awaited else self._closed:
                        return
                    self._changed.wait()
                place = batch.waiting.popleft()
                if not batch.waiting:
                    self._open.remove(batch)
            self._run(batch, place)

    def _next_batch(self, awaited: Batch | None) -> Batch | None:
        # Oldest first: that is breadth first, which leaves the small tasks to fill the gaps at the end.
        return next((batch for batch in self._open if awaited is None or batch.descends_from(awaited)), None)

    def _run(self, batch: Batch, place: int) -> None:
        running, began = self._running, time.thread_time()
        outer = running.batch, running.extra
        running.batch, running.extra = batch, Times(-began, -began)
        try:
            batch.results[place] = batch.tasks.pop(place)()
        except BaseException as error:
            self._fail(batch, error)
        finally:
            batch.times[place] = self.times()
            running.batch, running.extra = outer
            spent = time.thread_time() - began
            self._charge(-spent, -spent)
            with self._changed:
                batch.unfinished -= 1
                if not batch.unfinished:
                    self._changed.notify_all()

    def _fail(self, batch: Batch, error: BaseException) -> None:
        self._stop.request()
        with self._changed:
            batch.error = batch.error or error
            if batch.waiting:
                batch.unfinished -= len(batch.waiting)
                batch.waiting.clear()
                self._open.remove(batch)
            self._changed.notify_all()
