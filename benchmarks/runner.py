"""Run the cases that a results file lacks."""

import math
import re
import shlex
import shutil
import sys
import tempfile
import time
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from itertools import takewhile
from pathlib import Path

import click
import numpy as np

from benchmarks import processes, provenance, results
from benchmarks.cases import OURS, Case
from benchmarks.checker import judge_separator
from benchmarks.graphs import Store
from benchmarks.processes import Task
from benchmarks.results import FAILED, OK, TIMEOUT, Run
from benchmarks.tools.base import Job
from benchmarks.tools.registry import TOOLS


@dataclass(frozen=True)
class Settings:
    store: Store
    results: Path
    jobs: int
    mpirun: str
    timeout: float  # of a peer's run; kahipy's own runs are waited for
    minutes: float  # after which no further run starts
    keep: Path | None


def runnable(cases: Iterable[Case], store: Store) -> list[Case]:
    """The cases whose graph and tool are there. The others are announced."""
    cases = list(dict.fromkeys(cases))
    if missing := list(dict.fromkeys(case.graph for case in cases if case.graph not in store)):
        remedy = "See instances/README.md, or name their folder with INSTANCES= or --instances."
        if all(case.graph in missing for case in cases):
            raise click.ClickException(
                f"There is no {missing[0]}.graph, nor any other of the graphs. {remedy}"
            )
        click.echo(f"Skipping graphs that were not found: {', '.join(missing)}. {remedy}", err=True)
    absent = [name for name in dict.fromkeys(case.tool for case in cases) if not TOOLS[name].version()]
    for name in absent:
        install = TOOLS[name].install.format(python=shlex.quote(sys.executable))
        click.echo(f"Skipping {name}, which is not installed. To get it: {install}", err=True)
    return [case for case in cases if case.graph not in missing and case.tool not in absent]


def pending(cases: list[Case], settings: Settings) -> list[Case]:
    """Those that this commit has not run on this machine, that failed, or that now get more time."""
    origin = (provenance.commit(), provenance.machine())
    done = {
        run.case
        for run in results.load(settings.results)
        if run.origin == origin
        and run.status != FAILED
        and (run.status != TIMEOUT or run.process_seconds >= settings.timeout)
    }
    return [case for case in cases if case not in done]


def run_cases(cases: list[Case], settings: Settings) -> None:
    """Append each run to the results file as it finishes."""
    start = time.monotonic()
    _prepare(cases, settings)
    versions = {tool: TOOLS[tool].version() or "" for tool in {case.tool for case in cases}}
    commit, machine, system = provenance.commit(), provenance.machine(), provenance.system()
    if archive := results.set_aside(settings.results, keep=(commit, machine)):
        click.echo(f"Moved the runs of another commit or machine to {archive}.", err=True)
    tasks = (
        Task(case, case.needs_the_machine, math.inf if case.tool in OURS else settings.timeout)
        for case in takewhile(lambda _: time.monotonic() - start < 60 * settings.minutes, cases)
    )
    with (
        tempfile.TemporaryDirectory(prefix="kahipy-bench-") as scratch,
        closing(processes.each(partial(_measure, settings, scratch), tasks, settings.jobs)) as answers,
    ):
        for count, (case, answer) in enumerate(answers, 1):
            run = answer if isinstance(answer, Run) else _without_result(case, answer, settings)
            run.commit, run.machine, run.system, run.version = commit, machine, system, versions[case.tool]
            run.date, run.cores = date.today().isoformat(), provenance.cores()
            run.jobs = 1 if case.needs_the_machine else settings.jobs
            results.append(settings.results, run)
            clock = timedelta(seconds=round(time.monotonic() - start))
            click.echo(f"[{count}/{len(cases)} {clock}] {case}: {run.outcome()}", err=True)


def _prepare(cases: list[Case], settings: Settings) -> None:
    """Find now what would otherwise spoil the runs."""
    launcher = shlex.split(settings.mpirun)
    if any(case.ranks > 1 for case in cases) and not (launcher and shutil.which(launcher[0])):
        raise click.ClickException(
            f"There is no `{settings.mpirun}`. Install the extra [mpich], or set --mpirun."
        )
    if stale := provenance.stale_modules():
        click.echo(f"Warning: {stale[0]} is newer than its compiled module. Run `make build`.", err=True)
    for folder in filter(None, (settings.keep, settings.results.parent)):
        folder.mkdir(parents=True, exist_ok=True)
    settings.results.open("ab").close()
    graphs = map(Task, dict.fromkeys(case.graph for case in cases))
    with closing(processes.each(settings.store.prepare, graphs, settings.jobs)) as answers:
        for _, error in answers:
            if error:
                raise click.ClickException(str(error))


def _measure(settings: Settings, scratch: str, case: Case) -> Run:
    """In the run's own process."""
    started = time.perf_counter()
    graph = settings.store.load(case.graph)
    run = Run(case, nodes=graph.n)
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        labels = TOOLS[case.tool].solve(Job(run, graph, Path(folder), shlex.split(settings.mpirun)))
    if labels is not None:
        verdict = judge_separator(graph, labels, case.k, case.imbalance, case.min_block_size)
        run = replace(run, **verdict._asdict())
        if settings.keep and run.status == OK:
            np.savetxt(settings.keep / str(case).replace(" ", ","), labels, fmt="%d")
    return replace(
        run, seconds=round(run.seconds, 6), process_seconds=round(time.perf_counter() - started, 3)
    )


def _without_result(case: Case, error: Exception, settings: Settings) -> Run:
    if isinstance(error, TimeoutError):
        return Run(case, TIMEOUT, str(error), process_seconds=settings.timeout)
    # Results files are shared, so they keep file names without this machine's folders.
    return Run(case, FAILED, re.sub(r"(/[^/\s]+)+/", "", str(error)))
