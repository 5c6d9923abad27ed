"""What every adapter takes and gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from benchmarks import process
from benchmarks.cases import Case
from benchmarks.graphs import Workspace
from benchmarks.results import Run
from instances.metis_file import Integers


@dataclass(frozen=True)
class Job:
    """An adapter fills in the run's times and counts, and returns labels for the checker."""

    run: Run
    workspace: Workspace
    mpirun: Sequence[str]
    timeout: float | None  # seconds beyond the case's time limit

    @property
    def case(self) -> Case:
        return self.run.case

    def file(self, name: str) -> Path:
        """A scratch path with no earlier run's output in it."""
        path = self.workspace.scratch / name
        path.unlink(missing_ok=True)
        return path

    def measure(self, *commands: process.Command) -> list[str]:
        """Run the commands side by side, record their time and memory, and return their outputs."""
        timeout = self.timeout and self.timeout + self.case.time_limit
        finished = process.measure(commands, self.workspace.scratch, timeout)
        self.run.process_seconds = round(max(each.seconds for each in finished), 6)
        self.run.peak_bytes = max(each.peak_bytes for each in finished)
        return [each.output for each in finished]


class Tool(NamedTuple):
    solve: Callable[[Job], Integers | None]  # None when there is nothing to judge
    version: Callable[[], str | None]  # None when it is not installed
    install: str
