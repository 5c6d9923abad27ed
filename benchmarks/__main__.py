"""python -m benchmarks COMMAND: the page, the longer suites, the report and the download."""

import math
import os
import signal
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from benchmarks import provenance, results, runner, suites
from benchmarks.cases import OURS, PRESETS, Case
from benchmarks.graphs import Store, expanded
from benchmarks.report import page
from benchmarks.tools.registry import TOOLS
from instances.download import SUITESPARSE, DownloadError, fetch
from instances.manifest import DOWNLOADS, SETS, manifest

REPORTS = provenance.ROOT / "build" / "benchmarks"
FILE = click.Path(dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)
COUNT = click.IntRange(min=1)


def _amount(text: str) -> float:
    if not 0 <= (number := float(text)) < math.inf:
        raise ValueError(f"{text} is not a finite number that is at least 0.")
    return number


def _list(kind: Any, *names: str, **options: Any) -> Callable[[Any], Any]:
    def split(context: click.Context, option: click.Parameter, value: str | None) -> list[Any] | None:
        return None if value is None else [kind.convert(word, option, context) for word in value.split(",")]

    return click.option(*names, callback=split, metavar="LIST", **options)


def _running(timeout: int) -> Callable[[Any], Any]:
    def decorate(command: Any) -> Any:
        for option in (
            click.option("--dry-run", is_flag=True, help="List the runs to do, and stop."),
            click.option("--keep", type=FOLDER, help="Store each separator in this folder."),
            click.option(
                "--minutes", type=_amount, help="Start no run after this long, and report what there is."
            ),
            click.option("--timeout", type=_amount, default=timeout, help="Seconds to wait for a peer."),
            click.option(
                "--jobs", type=COUNT, default=min(provenance.cores(), 2), help="One-core runs at once."
            ),
            click.option("--mpirun", default="mpirun", help="The MPI launcher, with any flags."),
            click.option("--cache", type=FOLDER, default=DOWNLOADS / "parsed", help="For the parsed graphs."),
            click.option("--instances", default=str(DOWNLOADS), help="Folders of graphs, joined as in PATH."),
        ):
            command = option(command)
        return command

    return decorate


def _measure(cases: list[Case], file: Path, report: Path, dry_run: bool, **options: Any) -> None:
    """Run what is missing, and write the report, also after an interrupt."""
    store = Store([Path(each) for each in options.pop("instances").split(os.pathsep)], options.pop("cache"))
    minutes = options.pop("minutes")
    settings = runner.Settings(store, file, minutes=math.inf if minutes is None else minutes, **options)
    cases = runner.runnable(cases, store)
    pending = runner.pending(cases, settings)
    click.echo(f"{len(pending)} runs to do, {len(cases) - len(pending)} recorded.", err=True)
    if dry_run:
        click.echo("".join(f"{case}\n" for case in pending), nl=False)
        return
    if report.resolve() == page.PAGE and not provenance.is_committed(provenance.commit()):
        raise click.ClickException(f"The page names a commit: commit {', '.join(provenance.MEASURED)} first.")
    # Like Ctrl-C, these must unwind the harness, which then ends the running tools.
    ending = [each for each in (signal.SIGTERM, signal.SIGHUP) if signal.getsignal(each) == signal.SIG_DFL]
    try:
        for number in ending:
            signal.signal(number, signal.default_int_handler)
        runner.run_cases(pending, settings)
    except KeyboardInterrupt:
        click.echo("Interrupted.", err=True)
    except OSError as error:
        raise click.ClickException(str(error)) from None
    finally:
        for number in ending:
            signal.signal(number, signal.SIG_DFL)
    if runs := results.latest(results.load(file)):
        page.write(report, runs)
    if faulty := [run for run in runs if run.case.tool in OURS and run.status != results.OK]:
        raise click.ClickException(f"{len(faulty)} of kahipy's runs do not count, first {faulty[0]}")
    if left := len(set(cases) - {run.case for run in runs}):
        raise click.ClickException(f"{left} runs are left. The same command resumes with them.")


@click.group(context_settings={"show_default": True, "max_content_width": 110})
def main() -> None:
    """Measure kahipy against its peers and the published results; see docs/benchmarks.md."""


@main.command("page")
@_list(click.Choice(list(suites.PAGE)), "--sections", default=",".join(suites.PAGE), help="In this order.")
@_list(click.STRING, "--graphs", help="Run only the cases on these graphs or sets.")
@click.option("--results", "file", type=FILE, default=results.COMMITTED)
@click.option("--page", "report", type=FILE, default=page.PAGE, help="Plots go to images/ beside it.")
@_running(timeout=20)
def refresh(sections: list[str], graphs: list[str] | None, **options: Any) -> None:
    """Measure and write docs/benchmarks.md."""
    cases = [case for section in sections for grid in suites.PAGE[section] for case in grid.cases()]
    wanted = expanded(graphs or [case.graph for case in cases])
    if not (cases := [case for case in cases if case.graph in wanted]):
        raise click.UsageError("These sections have no case on these graphs.")
    _measure(cases, **options)


@main.command()
@click.argument("suite", type=click.Choice(list(suites.SUITES)))
@_list(
    click.STRING, "--graphs", help=f"Names, sets ({', '.join(SETS)}), mesh2d-1e5 and the like; NAME+weights."
)
@_list(click.IntRange(min=2), "--k", "ks", help="Numbers of blocks.")
@_list(click.Choice([tool for tool in TOOLS if tool != "ablation"]), "--tools", help=", ".join(TOOLS))
@click.option("--seeds", type=COUNT, help="Runs of each case.")
@click.option("--imbalance", type=_amount, help="In percent.")
@click.option("--threads", type=COUNT)
@click.option("--ranks", type=COUNT, help="MPI processes.")
@click.option("--time", "time_limit", type=_amount, help="Seconds of each distributed run.")
@click.option("--preset", type=click.Choice((*PRESETS, "paper")), help="Of distributed runs and ablations.")
@click.option(
    "--results", "file", type=FILE, help="The report goes beside it.  [default: in build/benchmarks]"
)
@_running(timeout=600)
def run(suite: str, file: Path | None, **options: Any) -> None:
    """Measure a longer suite, and write its report. Options replace the suite's own choices."""
    names = ("graphs", "ks", "tools", "seeds", "imbalance", "threads", "ranks", "time_limit", "preset")
    choices = {name: options.pop(name) for name in names}
    cases = [case for grid in suites.SUITES[suite] for case in suites.varied(grid, **choices).cases()]
    file = file or REPORTS / f"{suite}.jsonl"
    _measure(cases, file, file.with_name(file.name.removesuffix(".jsonl") + ".md"), **options)


@main.command()
@click.option("--results", "file", type=FILE, default=results.COMMITTED)
@click.option("--page", "path", type=FILE, default=page.PAGE, help="Any other file gets the full report.")
@click.option("--commit", default="", help="Take only the runs of this commit.")
@click.option("--machine", default="", help="Take only the runs on a machine with this in its description.")
def report(file: Path, path: Path, commit: str, machine: str) -> None:
    """Write the page or a full report from a results file."""
    runs = [run for run in results.load(file) if run.commit.startswith(commit) and machine in run.machine]
    if not runs:
        raise click.ClickException(f"{file} holds no such runs.")
    page.write(path, results.latest(runs))


@main.command()
@_list(click.STRING, "--graphs", default=",".join(SETS), help="Names or sets.")
@click.option("--instances", type=FOLDER, default=DOWNLOADS, help="The folder to fill.")
@click.option("--mirror", default=SUITESPARSE, help="The URL above <group>/<name>.tar.gz; file:// works too.")
def instances(graphs: list[str], instances: Path, mirror: str) -> None:
    """Download the graphs that are missing, and check every node count."""
    names = expanded(graphs)
    if unknown := [name for name in names if name not in manifest()]:
        raise click.UsageError(f"Not in instances/manifest.csv: {', '.join(unknown)}.")
    failures = 0
    for name in names:
        try:
            click.echo(f"{name}: {'downloaded' if fetch(manifest()[name], instances, mirror) else 'present'}")
        except DownloadError as error:
            failures += 1
            click.echo(f"{name}: {error}", err=True)
    if failures:
        raise click.ClickException(f"{failures} of {len(names)} graphs are missing or wrong.")


if __name__ == "__main__":
    main()
