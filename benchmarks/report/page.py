"""Write the generated part of docs/benchmarks.md, or a full report."""

import re
from pathlib import Path

import click

from benchmarks import provenance, suites
from benchmarks.cases import KAMINPAR, PEERS
from benchmarks.report import details, evolution, markdown, ordering, paper, parallel, presets, threads
from benchmarks.report.plots import Plots
from benchmarks.results import Run

PAGE = provenance.ROOT / "docs" / "benchmarks.md"
GENERATED = re.compile(r"(?<=<!-- generated -->\n).*(?=<!-- end -->)", re.DOTALL)
TITLE = "# Benchmark report"
SECTIONS = (
    presets.comparison,
    presets.losses,
    threads.section,
    evolution.section,
    parallel.ranks,
    parallel.distributed,
    ordering.comparison,
)
FURTHER_SECTIONS = (paper.comparison, details.ablation, details.scale, details.every_run)


def write(path: Path, runs: list[Run]) -> None:
    """A file with the page's markers keeps the text around them. A new one becomes a full report."""
    if len(origins := {run.origin for run in runs}) > 1:
        listed = "; ".join(sorted(f"{commit} on {machine}" for commit, machine in origins))
        raise click.ClickException(f"The runs mix {listed}. Choose one with --commit or --machine.")
    try:
        old = path.read_text() if path.exists() else ""
        if old and not GENERATED.search(old) and not old.startswith(TITLE):
            raise click.ClickException(f"{path} is neither the page nor a report, so it is left as it is.")
        text = _page(path, old, runs) if GENERATED.search(old) else _report(path, runs)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    except (OSError, UnicodeError) as error:
        raise click.ClickException(str(error)) from None
    click.echo(f"Wrote {path}.", err=True)


def _page(path: Path, old: str, runs: list[Run]) -> str:
    if path.resolve() == PAGE and not provenance.is_committed(runs[0].commit):
        raise click.ClickException(f"The page names a commit, but these runs are of {runs[0].commit}.")
    plots, done = Plots(path.parent / "images", "bench"), {run.case for run in runs}
    sections = suites.page(runs[0].cores or provenance.cores())
    planned = {name: [case for grid in grids for case in grid.cases()] for name, grids in sections.items()}
    gaps = [
        f"{name} ({gap} of {len(each)})" for name, each in planned.items() if (gap := len(set(each) - done))
    ]
    note = f" Runs not made: {', '.join(gaps)}." if gaps else ""
    text = markdown.paragraphs(_setup(runs) + note, *(section(runs, plots) for section in SECTIONS))
    plots.remove_stale()
    return GENERATED.sub(lambda _: f"{text}\n", old)


def _report(path: Path, runs: list[Run]) -> str:
    plots = Plots(path.parent / "images", path.stem)
    sections = (section(runs, plots) for section in (*SECTIONS, *FURTHER_SECTIONS))
    return markdown.paragraphs(TITLE, _setup(runs), *sections) + "\n"


def _setup(runs: list[Run]) -> str:
    peers = sorted({run.version for run in runs if run.case.tool in (*PEERS, KAMINPAR)})
    jobs = max(run.jobs for run in runs)
    return (
        f"Every figure is from commit `{runs[0].commit}`, on {runs[0].machine}, {runs[-1].system}. "
        + (f"Peers: {', '.join(peers)}. " if peers else "")
        + (f"One-core jobs ran {jobs} at once; the others ran alone." if jobs > 1 else "Each job ran alone.")
    )
