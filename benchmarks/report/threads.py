"""What more threads buy, and where the time goes."""

from dataclasses import replace
from statistics import fmean

from benchmarks.cases import KAMINPAR, PRESETS
from benchmarks.report import markdown
from benchmarks.report.arithmetic import ratios
from benchmarks.report.columns import Column, Values, by_setting, label, seconds, values
from benchmarks.report.plots import Plots
from benchmarks.results import Run

TOOLS = (*PRESETS, KAMINPAR)
WORK, SPAN = 0, 1


def section(runs: list[Run], plots: Plots) -> str:
    columns = by_setting(run for run in runs if run.case.tool in TOOLS)
    rows, panels = [], dict[str, dict[int, dict[str, float]]]()
    for setting in sorted(columns, key=lambda setting: (TOOLS.index(setting.tool), setting.threads)):
        cells, single = columns[setting], columns.get(replace(setting, threads=1), {})
        if setting.threads > 1 and (shared := cells.keys() & single.keys()):
            cells, single = ({key: each[key] for key in sorted(shared)} for each in (cells, single))
            rows.append([label(setting.tool), setting.threads, len(cells), *_figures(cells, single)])
            if _clocked(cells, WORK) and _clocked(single, WORK):
                panel = panels.setdefault(setting.tool, {})
                panel |= {1: _shares(single), setting.threads: _shares(cells)}
    header = [
        "Tool",
        "Threads",
        "Cases",
        "Time",
        "Least gain",
        "Processor time",
        "Work / span",
        "Peak memory",
    ]
    return markdown.section(
        "Threads",
        markdown.table([*header, "Same separator"], rows),
        rows
        and "Time, processor time and memory are multiples of one thread's. Time is left out where there are "
        "more threads than cores. Work over span is a bound on the speed-up with a core for each thread, "
        "not a measured one.",
        plots.phases("phases", panels),
    )


def _figures(cells: Column, single: Column) -> list[object]:
    runs = [(run, single[key][0]) for key, cell in cells.items() for run in cell[:1]]
    fits = all(not run.cores or run.case.threads <= run.cores for run, _ in runs)
    times = ratios(seconds(cells), seconds(single)) if fits else {}
    same = [run.digest == alone.digest for run, alone in runs if run.digest]
    return [
        markdown.estimate(times, markdown.amount),
        markdown.largest(times),
        _ratio(cells, single, "processor_seconds"),
        markdown.estimate(ratios(_clocked(cells, WORK), _clocked(cells, SPAN)), markdown.amount),
        _ratio(cells, single, "peak_bytes"),
        f"{sum(same)} of {len(same)}" if same else markdown.MISSING,
    ]


def _ratio(cells: Column, single: Column, field: str) -> str:
    known = {key: cell for key, cell in cells.items() if getattr(cell[0], field)}
    return markdown.estimate(ratios(values(known, field), values(single, field)), markdown.amount)


def _clocked(cells: Column, which: int) -> Values:
    return {
        key: sum(clocks[which] for clocks in cell[0].phases.values())
        for key, cell in cells.items()
        if cell[0].phases
    }


def _shares(cells: Column) -> dict[str, float]:
    """Each phase's span as a share of the run's work, in the mean over the cases."""
    work = _clocked(cells, WORK)
    phases = cells[next(iter(work))][0].phases
    return {name: fmean(cells[key][0].phases[name][SPAN] / work[key] for key in work) for name in phases}
