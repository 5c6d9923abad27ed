"""The CSV log: the rows of all ranks, merged by time as they arrive."""

import heapq
from contextlib import ExitStack

from kahipy._errors import KahipyError
from kahipy._evolution import tuning
from kahipy._evolution.journal import Row
from kahipy._files.output import atomic_write, is_stream
from kahipy._files.source import Path


class Log:
    """Holds a row back until every rank has reported up to its time."""

    def __init__(self, path: Path, ranks: int) -> None:
        self._path = path
        self._files = ExitStack()
        # A file is written in place, so that it can be followed while the job runs and survives a kill.
        opened = atomic_write(path) if is_stream(path) else open(path, "wb")  # noqa: SIM115
        self._stream = self._files.enter_context(opened)
        self._reported_until = [0.0] * ranks
        self._waiting: list[Row] = []
        self._stream.write(",".join(Row._fields).encode() + b"\n")

    def add(self, rank: int, rows: list[Row], until: float) -> None:
        """Take rows of a rank, with its promise that no later one precedes `until`."""
        self._reported_until[rank] = until
        for row in rows:
            heapq.heappush(self._waiting, row)

    def flush(self) -> None:
        complete_until = min(self._reported_until)
        waiting, lines = self._waiting, []
        while waiting and (
            waiting[0].seconds <= complete_until or len(waiting) > tuning.MAX_WAITING_LOG_ROWS
        ):
            seconds, island, operator, weight = heapq.heappop(waiting)
            lines.append(f"{seconds:.6f},{island},{operator},{weight}\n")
        try:
            self._stream.write("".join(lines).encode())
            self._stream.flush()
        except OSError as error:
            raise KahipyError(f"cannot write the log {self._path}: {error.strerror}.") from error

    def close(self) -> None:
        self._files.close()
