"""kahipy's programs, started as their console scripts start them."""

import csv
import json
import sys
from pathlib import Path

import numpy as np

from benchmarks.cases import STARTUP
from benchmarks.report.arithmetic import running_minimum
from benchmarks.tools.base import Job
from instances.metis_file import Integers


def program(name: str) -> list[str]:
    """Without a launcher script, so that the interpreter is the one that the peers' workers use."""
    return [sys.executable, "-c", f"from kahipy._cli.{name} import main; main()"]


def node_separator(job: Job) -> Integers:
    case = job.case
    output = job.file("separator")
    choice = {
        "simple": ["--algorithm=simple", "--preconfiguration=paper"],
        STARTUP: [],
    }.get(case.tool, [f"--preconfiguration={case.tool}"])
    (summary,) = job.measure([*program("node_separator"), *_flags(job, case.seed, output), *choice])
    job.run.seconds = json.loads(summary)["seconds"]
    return _read_labels(output)


def distributed_separator(job: Job) -> Integers:
    """With several copies, the counts are sums and the separator is the first copy's."""
    case, run = job.case, job.run
    outputs = [job.file(f"separator{copy}") for copy in range(case.copies)]
    logs = [job.file(f"log{copy}.csv") for copy in range(case.copies)]
    launcher = [*job.mpirun, "-n", str(case.ranks)] if case.ranks > 1 else []
    choice = [
        f"--algorithm={case.tool}",
        f"--preconfiguration={case.preset}",
        f"--time_limit={case.time_limit}",
    ]
    commands = [
        [
            *launcher,
            *program("distributed_separator"),
            *_flags(job, case.seed + copy, output),
            *choice,
            f"--log={log}",
        ]
        for copy, (output, log) in enumerate(zip(outputs, logs, strict=True))
    ]
    summaries = [json.loads(summary) for summary in job.measure(*commands)]
    run.seconds = max(summary["seconds"] for summary in summaries)
    for name in ("islands", "offspring", "individuals", "communication_seconds"):
        setattr(run, name, sum(summary[name] for summary in summaries))
    if run.islands != case.ranks * case.copies:
        raise ValueError(f"{run.islands} islands ran in place of {case.ranks * case.copies}")
    with logs[0].open(newline="") as stream:
        events = [
            (round(float(row["seconds"]), 4), int(row["separator_weight"])) for row in csv.DictReader(stream)
        ]
    run.trace = running_minimum(events)
    return _read_labels(outputs[0])


def imports(job: Job) -> None:
    job.measure([sys.executable, "-c", "import numpy, click"])


def _flags(job: Job, seed: int, output: Path) -> list[str]:
    case = job.case
    return [
        str(job.workspace.metis_file),
        f"--k={case.k}",
        f"--imbalance={case.imbalance}",
        f"--min_block_size={case.min_block_size}",
        f"--threads={case.threads}",
        f"--seed={seed}",
        f"--output_filename={output}",
        "--json",
    ]


def _read_labels(path: Path) -> Integers:
    return np.loadtxt(path, dtype=np.int32, ndmin=1)
