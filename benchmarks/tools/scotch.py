"""Scotch's partitioning with overlap, whose overlap is a node separator."""

import os
import re
import shutil
import subprocess

import numpy as np

from benchmarks.tools.base import Job, output_of
from instances.metis_file import Integers


def version() -> str | None:
    if not (shutil.which("scotch_gpart") and shutil.which("gcv")):
        return None
    banner = subprocess.run(
        ["scotch_gpart", "-V"], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    number = re.search(r"version (\S+)", banner.stdout)
    return f"Scotch {number[1] if number else '(unknown release)'}"


def separate(job: Job) -> Integers:
    """The program takes no seed."""
    case, graph, mapping = job.case, job.scratch / "input.grf", job.scratch / "mapping"
    output_of("gcv", "-ic", job.metis_file(), graph)
    flags = ["-o", f"-b{case.imbalance / 100}", "-vt"]
    one_thread = os.environ | {"SCOTCH_PTHREAD_NUMBER": "1"}
    log = output_of("scotch_gpart", case.k, graph, mapping, *flags, env=one_thread)
    timer = re.search(r"Mapping\s+(\S+)", log)
    if not timer:
        raise ValueError("scotch_gpart printed no mapping time")
    job.run.seconds = float(timer[1])
    nodes, parts = np.loadtxt(mapping, dtype=np.int32, skiprows=1, ndmin=2).T
    return np.where(parts < 0, case.k, parts)[np.argsort(nodes)]
