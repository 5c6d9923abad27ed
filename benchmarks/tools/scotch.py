"""Scotch's partitioning with overlap, whose overlap is a node separator."""

import re
import shutil
import subprocess

import numpy as np

from benchmarks.tools.base import Job
from instances.metis_file import Integers


def version() -> str | None:
    if not (shutil.which("scotch_gpart") and shutil.which("gcv")):
        return None
    banner = subprocess.run(
        ["scotch_gpart", "-V"], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    number = re.search(r"version (\S+)", banner.stdout)
    return f"Scotch {number[1] if number else '(unknown release)'}"


def solve(job: Job) -> Integers:
    """The program takes no seed, so further seeds only repeat the timing."""
    case, mapping = job.case, job.file("mapping")
    flags = ["-o", f"-b{case.imbalance / 100}", "-vt"]
    (log,) = job.measure(["scotch_gpart", str(case.k), job.workspace.scotch_file, mapping, *flags])
    timer = re.search(r"Mapping\s+(\S+)", log)
    if not timer:
        raise ValueError("scotch_gpart printed no mapping time")
    job.run.seconds = float(timer[1])
    nodes, parts = np.loadtxt(mapping, dtype=np.int32, skiprows=1, ndmin=2).T
    return np.where(parts < 0, case.k, parts)[np.argsort(nodes)]
