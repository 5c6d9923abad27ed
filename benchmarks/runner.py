"""Run the cases that a results file lacks, one at a time."""

import compileall
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path

import click
import numpy as np

from benchmarks import provenance, results
from benchmarks.cases import KAFFPA, OUR_PARTITIONER, Case
from benchmarks.checker import judge_partition, judge_separator
from benchmarks.graphs import Workspace
from benchmarks.process import ToolError
from benchmarks.results import FAILED, OK, TIMEOUT, Run
from benchmarks.tools.base import Job
from benchmarks.tools.registry import OURS, TOOLS


@dataclass(frozen=True)
class Settings:
    instances: Path
    results: Path
    mpirun: str = "mpirun"
    timeout: float | None = None
    redo: str = "changed"
    keep: Path | None = None
    dry_run: bool = False


def run_suite(cases: list[Case], settings: Settings, command: str) -> None:
    """Append each run as it finishes. Ends with an error if one of kahipy's own results does not count."""
    versions = _installed(cases)
    cases = [case for case in dict.fromkeys(cases) if case.tool in versions]
    machine = provenance.machine()
    recorded = results.latest(results.load(settings.results), machine)
    pending = [case for case in cases if _is_due(recorded.get(case), versions[case.tool], settings)]
    limits = _clock(sum(case.time_limit for case in pending))
    click.echo(
        f"{len(pending)} runs to do (time limits: {limits}), {len(cases) - len(pending)} recorded.", err=True
    )
    if settings.dry_run:
        click.echo("".join(f"{case}\n" for case in pending), nl=False)
        return
    _prepare(pending, settings)
    stamp = (provenance.commit(), machine, provenance.system())
    start, count = time.monotonic(), 0
    for graph in dict.fromkeys(case.graph for case in pending):
        with tempfile.TemporaryDirectory(prefix="kahipy-bench-") as scratch:
            workspace = Workspace(graph, settings.instances, Path(scratch))
            for case in (case for case in pending if case.graph == graph):
                count += 1
                click.echo(
                    f"[{count}/{len(pending)} {_clock(time.monotonic() - start)}] {case}: ",
                    nl=False,
                    err=True,
                )
                run = _execute(Run(case, nodes=workspace.graph.n), workspace, settings)
                run.commit, run.machine, run.system = stamp
                run.version, run.date, run.command = versions[case.tool], date.today().isoformat(), command
                results.append(settings.results, run)
                recorded[case] = run
                click.echo(_outcome(run), err=True)
    if faulty := [recorded[case] for case in cases if case.tool in OURS and recorded[case].status != OK]:
        raise click.ClickException(
            f"{len(faulty)} of kahipy's runs do not count, first {faulty[0].case}: {_outcome(faulty[0])}"
        )


def _installed(cases: list[Case]) -> dict[str, str]:
    """The version of each tool that is there; the others are announced."""
    versions = {}
    for name in dict.fromkeys(case.tool for case in cases):
        if version := TOOLS[name].version():
            versions[name] = version
        else:
            install = TOOLS[name].install.format(python=shlex.quote(sys.executable))
            click.echo(f"Skipping {name}, which is not installed. To get it: {install}", err=True)
    return versions


def _is_due(run: Run | None, version: str, settings: Settings) -> bool:
    if run is None or run.status == FAILED or settings.redo == "all":
        return True
    if run.status == TIMEOUT and (settings.timeout is None or settings.timeout > run.process_seconds):
        return True
    return settings.redo == "changed" and run.version != version


def _prepare(pending: list[Case], settings: Settings) -> None:
    """Find now what would otherwise spoil the runs."""
    launcher = shlex.split(settings.mpirun)
    if any(case.ranks > 1 for case in pending) and not (launcher and shutil.which(launcher[0])):
        raise click.ClickException(
            f"There is no `{settings.mpirun}`. Install the extra [mpich], or set --mpirun."
        )
    if settings.keep:
        settings.keep.mkdir(parents=True, exist_ok=True)
    if any(case.tool in OURS for case in pending) and (stale := provenance.stale_modules()):
        click.echo(f"Warning: {stale[0]} is newer than its compiled module. Run `make build`.", err=True)
    if pending:
        # An installed package has bytecode. A checkout may not, and every run would then pay for compiling.
        for package in ("kahipy", "benchmarks", "instances"):
            compileall.compile_dir(provenance.ROOT / package, quiet=2)
        settings.results.parent.mkdir(parents=True, exist_ok=True)
        settings.results.open("ab").close()


def _execute(run: Run, workspace: Workspace, settings: Settings) -> Run:
    case = run.case
    launcher = shlex.split(settings.mpirun)
    try:
        labels = TOOLS[case.tool].solve(Job(run, workspace, launcher, settings.timeout))
    except subprocess.TimeoutExpired:
        waited = settings.timeout or 0
        return replace(run, status=TIMEOUT, detail=f"no answer in {waited:g} s", process_seconds=waited)
    except (ToolError, subprocess.CalledProcessError, OSError, ValueError, KeyError) as error:
        # Results files are shared, so they keep file names without this machine's folders.
        return replace(run, status=FAILED, detail=re.sub(r"(/[^/\s]+)+/", "", str(error)))
    if labels is None:
        return run
    if case.tool in (OUR_PARTITIONER, KAFFPA):
        return replace(run, **judge_partition(workspace.graph, labels, case.k, case.imbalance)._asdict())
    if settings.keep:
        np.savetxt(settings.keep / str(case).replace(" ", ","), labels, fmt="%d")
    verdict = judge_separator(workspace.graph, labels, case.k, case.imbalance, case.min_block_size)
    return replace(run, **verdict._asdict())


def _outcome(run: Run) -> str:
    if run.status != OK:
        return f"{run.status} ({run.detail})"
    process = f"process {run.process_seconds:.3g} s, {run.peak_bytes / 2**20:.0f} MiB"
    size = run.factor_nonzeros or run.weight
    return f"{size} in {run.seconds:.3g} s ({process})" if size or run.block_limit else process


def _clock(seconds: float) -> str:
    return str(timedelta(seconds=round(seconds)))
