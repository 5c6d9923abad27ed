"""What every adapter takes and gives. An adapter runs in a process of its own."""

import resource
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from benchmarks.cases import Case
from benchmarks.results import Run
from instances.metis_file import Csr, Integers, write_metis

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Job:
    """An adapter fills in the run's time and counts, and returns labels for the checker."""

    run: Run
    graph: Csr
    scratch: Path
    mpirun: Sequence[str]

    @property
    def case(self) -> Case:
        return self.run.case

    def timed(self, call: Callable[..., Answer], *args: Any, **kwargs: Any) -> Answer:
        """Add a call of the solver to the run's time."""
        start, used = time.perf_counter(), time.process_time()
        answer = call(*args, **kwargs)
        self.run.seconds += time.perf_counter() - start
        self.run.processor_seconds = round(self.run.processor_seconds + time.process_time() - used, 6)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        self.run.peak_bytes = peak * (1 if sys.platform == "darwin" else 1024)
        return answer

    def metis_file(self) -> Path:
        write_metis(path := self.scratch / "input.graph", self.graph)
        return path


def output_of(*command: object, **options: Any) -> str:
    """Run a program. If it fails, raise an error with its last complaint."""
    words = list(map(str, command))
    done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True, **options)
    if done.returncode:
        raise RuntimeError([f"exit status {done.returncode}", *done.stderr.strip().splitlines()][-1])
    return str(done.stdout)


def narrowed(graph: Csr) -> Csr:
    """32-bit arrays, as the peers' libraries take them."""
    if max(graph.weights.sum(), 2 * graph.m) >= 2**31:
        raise ValueError("the graph does not fit the library's 32-bit integers")
    return Csr(*(np.ascontiguousarray(array, dtype=np.int32) for array in graph))


Solve = Callable[[Job], Integers | None]  # None when there is no separator to judge


class Tool(NamedTuple):
    solve: Solve
    version: Callable[[], str | None]  # None when it is not installed
    install: str
