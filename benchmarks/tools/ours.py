"""kahipy, through its public calls and its program for MPI."""

import csv
import json
import sys
import warnings
import zlib
from typing import Any

import numpy as np

import kahipy
from benchmarks.cases import LINEAGE
from benchmarks.provenance import ROOT
from benchmarks.report.arithmetic import running_minimum
from benchmarks.tools.base import Job, output_of
from benchmarks.tools.clocks import phase_clocks
from instances.metis_file import Integers


def _graph(job: Job) -> kahipy.Graph:
    warnings.simplefilter("ignore", kahipy.KahipyWarning)  # the checker has the last word
    return kahipy.Graph.from_csr(*job.graph)


def node_separator(job: Job) -> Integers:
    case, graph = job.case, _graph(job)
    with phase_clocks() as phases:
        result = job.timed(
            kahipy.node_separator,
            graph,
            case.k,
            imbalance=case.imbalance / 100,
            min_block_size=case.min_block_size / 100,
            preconfiguration="paper" if case.tool == "simple" else case.preset or case.tool,
            algorithm="simple" if case.tool == "simple" else "adv",
            seed=case.seed,
            threads=case.threads,
        )
    if case.needs_the_machine:
        job.run.phases, job.run.digest = phases, zlib.crc32(result.labels.tobytes()) + 1
    return np.asarray(result.labels)


def distributed_separator(job: Job) -> Integers:
    case, run, output, log = job.case, job.run, job.scratch / "separator", job.scratch / "log.csv"
    launcher = [*job.mpirun, "-n", case.ranks] if case.ranks > 1 else []
    program = [sys.executable, "-c", "from kahipy._cli.distributed_separator import main; main()"]
    algorithm = case.tool
    if case.tool == LINEAGE:
        program, algorithm = [sys.executable, "-m", "benchmarks.tools.lineage"], "advevo"
    names = ("k", "imbalance", "min_block_size", "threads", "seed", "time_limit")
    flags = [f"--{name}={getattr(case, name)}" for name in names]
    flags += [f"--algorithm={algorithm}", f"--preconfiguration={case.preset or 'strong'}"]
    flags += [f"--output_filename={output}", f"--log={log}", "--json"]
    summary = json.loads(output_of(*launcher, *program, job.metis_file(), *flags, cwd=ROOT))
    for name in ("seconds", "islands", "offspring", "individuals", "communication_seconds"):
        setattr(run, name, summary[name])
    if run.islands < case.ranks:
        raise ValueError(f"{run.islands} islands ran on {case.ranks} ranks")
    with log.open(newline="") as stream:
        events = [
            (round(float(row["seconds"]), 3), int(row["separator_weight"])) for row in csv.DictReader(stream)
        ]
    run.trace = running_minimum([*events, (round(run.seconds, 3), summary["separator_weight"])])
    return np.loadtxt(output, dtype=np.int32, ndmin=1)


def node_ordering(job: Job) -> None:
    case = job.case
    options: dict[str, Any] = {"seed": case.seed, "threads": case.threads, "objective": case.objective}
    preset = case.tool.removeprefix("order-")
    count_ordering(
        job, job.timed(kahipy.node_ordering, _graph(job), preconfiguration=preset, **options).permutation
    )


def count_ordering(job: Job, permutation: Integers) -> None:
    """One counter for the orders of all tools. It refuses anything but a permutation."""
    counts = kahipy.evaluate_ordering(_graph(job), permutation)
    for name in ("factor_nonzeros", "operations", "height", "search_space"):
        setattr(job.run, name, getattr(counts, name))
