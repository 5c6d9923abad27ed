"""Starting real MPI jobs, and reading what they leave behind."""

import csv
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from tests.programs import ROOT, TIMEOUT

# The environment's own launcher belongs to the library that mpi4py prefers.
MPIRUN = shutil.which("mpirun", path=str(Path(sys.executable).parent)) or shutil.which("mpirun")
# Open MPI refuses more ranks than cores, and the root user of a container, unless told otherwise.
ENVIRONMENT = {
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "PYTHONPATH": str(ROOT),
}
needs_mpi = pytest.mark.skipif(MPIRUN is None, reason="no mpirun; pip install mpich")


def mpirun(ranks, *command):
    return [MPIRUN, "-n", str(ranks), *map(str, command)]


def scenario(name, *args):
    """The command that runs a function of rank_scenarios.py. mpi4py aborts the job if one rank fails."""
    return [sys.executable, "-m", "mpi4py", "-m", "tests.evolution.rank_scenarios", name, *args]


def faulty_program(fault, *args):
    return [sys.executable, "-m", "tests.evolution.faulty_program", fault, *args]


@contextmanager
def started(command, **environment):
    """A running process. A launcher that outlives the block is told to take its ranks down."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    # Under nohup the process would inherit an ignored SIGHUP, whereas a handler ends at exec.
    before = signal.signal(signal.SIGHUP, lambda *_: None)
    try:
        process = subprocess.Popen(command, text=True, env=os.environ | ENVIRONMENT | environment, **pipes)
    finally:
        signal.signal(signal.SIGHUP, before)
    with process:
        try:
            yield process
        finally:
            process.send_signal(signal.SIGTERM)
            with suppress(subprocess.TimeoutExpired):
                process.wait(5)
            process.kill()


def finish(process, input=None):
    out, err = process.communicate(input, timeout=TIMEOUT)
    return subprocess.CompletedProcess(process.args, process.returncode, out, err)


def run(command, input=None, **environment):
    with started(command, **environment) as process:
        return finish(process, input)


def wait_until(condition):
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def read_log(path):
    with open(path, newline="") as stream:
        rows = csv.reader(stream)
        assert next(rows) == ["seconds", "island", "operator", "separator_weight"]
        return [(float(seconds), int(island), name, int(weight)) for seconds, island, name, weight in rows]


def errors(process):
    return [line for line in process.stderr.splitlines() if line.startswith("error:")]
