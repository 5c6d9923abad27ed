"""Keeping the output file close behind a long search."""

import math
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Generic, TypeVar

import numpy as np

from kahipy._core.stop import now
from kahipy._errors import KahipyError
from kahipy._files.output import is_stream
from kahipy._files.source import Path, display_name
from kahipy._warn import warn

# The largest part of the time that checkpoints may take. What they leave unused of this many seconds is
# theirs to spend at once, so that each of a quick series of improvements reaches the disk.
SHARE, MEMORY_SECONDS = 0.03, 2.0
RETRY_SECONDS = 1.0
WRITE_BYTES_PER_NODE = 40

Best = TypeVar("Best")


class OutOfMemory(KahipyError, MemoryError):
    """Says what has been saved."""


class Checkpoint(Generic[Best]):
    """Has `write` replace the file with the best answer after `delay` seconds, as often as costs little."""

    def __init__(self, path: Path, write: Callable[[Best], None], delay: float = 0.0) -> None:
        self._path = path
        self._write = write
        # A pipe or a terminal cannot take back what it got, so it gets the final answer alone.
        self._is_replaceable = not is_stream(path)
        self._best: Best | None = None
        self._written: Best | None = None
        self._next_write = now() + delay if delay else -math.inf
        self._is_failing = False

    def update(self, best: Best, urgent: bool = False) -> None:
        """A full disk, a network file system or memory may recover, so a failure does not end the search."""
        self._best, started = best, now()
        is_due = started >= self._next_write or (urgent and not self._is_failing)
        if best is self._written or not is_due or not self._is_replaceable:
            return
        try:
            self.finish(best)
        except (OSError, MemoryError) as error:
            if not self._is_failing:
                reason = (error.strerror or error) if isinstance(error, OSError) else "out of memory"
                warn(f"cannot update {display_name(self._path)}: {reason}. The search goes on and retries.")
            self._is_failing, self._next_write = True, now() + RETRY_SECONDS
        else:
            self._is_failing = False
            self._next_write = max(self._next_write, started - MEMORY_SECONDS) + (now() - started) / SHARE

    def finish(self, best: Best) -> None:
        self._write(best)
        self._written = best

    @contextmanager
    def rescuing(self, nodes: int) -> Iterator[None]:
        """Whatever exception ends this block, the latest answer is written before it passes."""
        # Room for that write. It is never touched, so it takes address space and no memory.
        reserve = np.empty(WRITE_BYTES_PER_NODE * nodes, np.uint8)
        try:
            yield
        except BaseException as error:
            del reserve
            if isinstance(error, MemoryError):
                traceback.clear_frames(error.__traceback__)  # they hold the arrays of the search
            if self._best is not None and self._best is not self._written:
                with suppress(OSError, MemoryError):
                    self.finish(self._best)
            if isinstance(error, MemoryError) and self._written is not None:
                which = "the best separator so far" if self._written is self._best else "an earlier separator"
                raise OutOfMemory(f"out of memory. {display_name(self._path)} holds {which}.") from error
            raise
