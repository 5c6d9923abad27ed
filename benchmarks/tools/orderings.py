"""The ordering tools. METIS's cmpfillin counts the factor of every one."""

import json
import re
import shutil
import subprocess
from collections.abc import Callable

import numpy as np

from benchmarks.cases import ORDERING_PRESETS
from benchmarks.results import INVALID
from benchmarks.tools import libraries, scotch
from benchmarks.tools.base import Job
from benchmarks.tools.ours import program
from instances.metis_file import Integers

Positions = Integers  # of the nodes, from 0


def with_counter(version: Callable[[], str | None]) -> str | None:
    """No ordering tool counts as installed without cmpfillin."""
    return version() if shutil.which("cmpfillin") else None


def ndmetis_version() -> str | None:
    return "METIS 5" if shutil.which("ndmetis") else None


def gord_version() -> str | None:
    return scotch.version() if shutil.which("gord") else None


def counted(order: Callable[[Job], Positions], job: Job) -> None:
    positions = order(job)
    if not np.array_equal(np.sort(positions), np.arange(job.run.nodes)):
        job.run.status, job.run.detail = INVALID, "not a permutation"
        return
    path = job.file("counted.iperm")
    np.savetxt(path, positions, fmt="%d")
    log = subprocess.run(
        ["cmpfillin", str(job.workspace.metis_file), str(path)], capture_output=True, text=True, check=True
    ).stdout
    job.run.factor_nonzeros = round(_number_after("Nonzeros:", log))
    job.run.operations = round(_number_after("Operation Count:", log))


def node_ordering(job: Job) -> Positions:
    case, output = job.case, job.file("ordering")
    flags = [
        f"--preconfiguration={ORDERING_PRESETS[case.tool]}",
        f"--threads={case.threads}",
        f"--seed={case.seed}",
        f"--output_filename={output}",
        "--output_format=metis",
        "--json",
    ]
    (summary,) = job.measure([*program("node_ordering"), job.workspace.metis_file, *flags])
    job.run.seconds = json.loads(summary)["seconds"]
    return np.loadtxt(output, dtype=np.int32, ndmin=1)


def ndmetis(job: Job) -> Positions:
    """It writes beside its input, so it gets a link in the scratch folder. Seed 0 stands for its default."""
    link, output = job.file("linked.graph"), job.file("linked.graph.iperm")
    link.symlink_to(job.workspace.metis_file)
    (log,) = job.measure(["ndmetis", f"-seed={job.case.seed or -1}", link])
    job.run.seconds = max(_number_after("Ordering:", log), 0.001)  # it prints milliseconds
    return np.loadtxt(output, dtype=np.int32, ndmin=1)


def gord(job: Job) -> Positions:
    output = job.file("ordering")
    (log,) = job.measure(["gord", job.workspace.scotch_file, output, "-vt"])
    job.run.seconds = _number_after("Order", log)
    nodes, positions = np.loadtxt(output, dtype=np.int32, skiprows=1, ndmin=2).T
    return np.asarray(positions[np.argsort(nodes)] - nodes.min())


def kahip(job: Job) -> Positions:
    return libraries.call("kahip-ordering", job, "eco")


def _number_after(label: str, log: str) -> float:
    match = re.search(rf"{label}\s+(\d\S*)", log)
    if not match:
        raise ValueError(f"the tool printed no number after '{label}'")
    return float(match[1])
