"""Run a tool as a measured process, and leave none behind."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.provenance import ROOT

Command = Sequence[str | Path]

# Every tool gets one thread unless its case says otherwise.
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "SCOTCH_PTHREAD_NUMBER": "1"}
# Time for mpirun to take its ranks down with it.
GRACE_SECONDS = 2


class ToolError(Exception):
    """The tool gave no answer."""


class Finished(NamedTuple):
    output: str
    seconds: float
    peak_bytes: int


def measure(commands: Sequence[Command], scratch: Path, timeout: float | None) -> list[Finished]:
    """Run the commands at the same time. Raise ToolError or subprocess.TimeoutExpired."""
    stems = [scratch / f"process{index}" for index in range(len(commands))]
    with contextlib.ExitStack() as stack:
        processes = []
        for command, stem in zip(commands, stems, strict=True):
            processes.append(_start(command, stem))
            stack.callback(_end, processes[-1])
        for process, stem in zip(processes, stems, strict=True):
            if process.wait(timeout) != 0:
                complaints = stem.with_suffix(".err").read_text(errors="replace").strip().splitlines()
                raise ToolError(complaints[-1] if complaints else f"exit status {process.returncode}")
    return [_collect(stem) for stem in stems]


def _start(command: Command, stem: Path) -> subprocess.Popen[bytes]:
    stopwatch = Path(__file__).with_name("stopwatch.py")
    with stem.with_suffix(".out").open("wb") as output, stem.with_suffix(".err").open("wb") as errors:
        return subprocess.Popen(
            [sys.executable, "-I", "-S", stopwatch, stem.with_suffix(".usage"), *command],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=errors,
            cwd=ROOT,
            env=os.environ | ONE_THREAD,
            start_new_session=True,
        )


def _end(process: subprocess.Popen[bytes]) -> None:
    """End the process's whole group if it still runs."""
    if process.poll() is not None:
        return
    os.killpg(process.pid, signal.SIGTERM)
    deadline = time.monotonic() + GRACE_SECONDS
    process.wait()
    with contextlib.suppress(ProcessLookupError):
        while time.monotonic() < deadline:
            os.killpg(process.pid, 0)
            time.sleep(0.02)
        os.killpg(process.pid, signal.SIGKILL)


def _collect(stem: Path) -> Finished:
    seconds, peak_bytes = stem.with_suffix(".usage").read_text().split()
    return Finished(stem.with_suffix(".out").read_text(errors="replace"), float(seconds), int(peak_bytes))
