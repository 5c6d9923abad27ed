"""Keeping the output file close behind a long search."""

from collections.abc import Callable

from kahipy._core.stop import now
from kahipy._evolution import tuning
from kahipy._evolution.journal import Answer
from kahipy._files.output import is_stream
from kahipy._files.source import Path
from kahipy._warn import warn


class Checkpoint:
    """Has `write` replace the file with the best answer, as often as costs little."""

    def __init__(self, path: Path, write: Callable[[Answer], None]) -> None:
        self._path = path
        self._write = write
        # A pipe or a terminal cannot take back what it got, so it gets the final answer alone.
        self._is_replaceable = not is_stream(path)
        self._written: Answer | None = None
        self._next_write = 0.0
        self._is_failing = False

    def update(self, best: Answer, urgent: bool) -> None:
        """A full disk or a network file system may recover, so a failure here does not end the search."""
        started = now()
        is_due = started >= self._next_write or (urgent and not self._is_failing)
        if best is self._written or not is_due or not self._is_replaceable:
            return
        try:
            self.finish(best)
            self._is_failing = False
        except OSError as error:
            if not self._is_failing:
                warn(
                    f"cannot update {self._path}: {error.strerror or error}. The search goes on and retries."
                )
            self._is_failing = True
        self._next_write = started + max(
            tuning.CHECKPOINT_SECONDS, (now() - started) / tuning.CHECKPOINT_SHARE
        )

    def finish(self, best: Answer) -> None:
        self._write(best)
        self._written = best
