"""Do each task in a process of its own, several at once, and leave no process behind.

They are forked, so that none pays for starting Python. The parent holds no graph and starts no thread.
"""

import contextlib
import math
import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple

# Time for mpirun to take its ranks down with it.
GRACE_SECONDS = 2


class Task(NamedTuple):
    subject: Any
    alone: bool = False
    timeout: float = math.inf


class _Process:
    def __init__(self, work: Callable[[Any], Any], task: Task) -> None:
        self.task, self.deadline = task, time.monotonic() + task.timeout
        context = multiprocessing.get_context("fork")
        self.pipe, sender = context.Pipe(duplex=False)
        self._process = context.Process(target=_serve, args=(work, task.subject, sender))
        self._process.start()
        sender.close()

    def answer(self) -> Any:
        if not self.pipe.poll():
            return TimeoutError(f"no answer in {self.task.timeout:g} s")
        try:
            return self.pipe.recv()
        except EOFError:
            self._process.join()
            code = self._process.exitcode or 0
            return ChildProcessError(f"killed by signal {-code}" if code < 0 else f"exit status {code}")

    def end(self) -> None:
        """End the process and its whole group."""
        group, deadline = self._process.pid, time.monotonic() + GRACE_SECONDS
        assert group
        self._process.kill()
        self._process.join()
        self.pipe.close()
        with contextlib.suppress(ProcessLookupError):
            os.killpg(group, signal.SIGTERM)
            while time.monotonic() < deadline:
                os.killpg(group, 0)
                time.sleep(0.02)
            os.killpg(group, signal.SIGKILL)


def _serve(work: Callable[[Any], Any], subject: Any, sender: Connection) -> None:
    os.setsid()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # some libraries print whatever they are told
    try:
        sender.send(work(subject))
    except Exception as error:
        sender.send(ChildProcessError(str(error) or type(error).__name__))


def each(
    work: Callable[[Any], Any], tasks: Iterable[Task], jobs: int
) -> Generator[tuple[Any, Any], None, None]:
    """Start the tasks in order, and yield each subject with its answer.

    A task without one gets a TimeoutError or a ChildProcessError. Close the iterator to end what still runs.
    """
    running: list[_Process] = []

    def leave_running(most: int) -> Iterator[tuple[Any, Any]]:
        while len(running) > most:
            patience = min(process.deadline for process in running) - time.monotonic()
            wait([process.pipe for process in running], min(max(patience, 0), 60))
            for process in list(running):
                if process.pipe.poll() or time.monotonic() >= process.deadline:
                    answer = process.answer()
                    running.remove(process)
                    process.end()
                    yield process.task.subject, answer

    try:
        for task in tasks:
            if task.alone:
                yield from leave_running(0)
            running.append(_Process(work, task))
            yield from leave_running(0 if task.alone else jobs - 1)
        yield from leave_running(0)
    finally:
        for process in running:
            process.end()
