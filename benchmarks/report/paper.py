"""The paper's comparison of its four algorithms, for each setting at which it was run."""

from itertools import pairwise
from typing import NamedTuple

from benchmarks.cases import ALGORITHMS
from benchmarks.report import cells, markdown
from benchmarks.report.arithmetic import best_counts, event_based_mean, mean, mean_curve, mean_ratio
from benchmarks.report.cells import Key, Values
from benchmarks.report.peers import Columns, profile_panel
from benchmarks.report.plots import Panel, Plots
from benchmarks.results import Run
from instances.manifest import published

NAMES = dict(zip(ALGORITHMS, ("AdvEvo", "AdvReps", "SimpleEvo", "SimpleReps"), strict=True))


class Setting(NamedTuple):
    preset: str
    ranks: int
    time_limit: float


def settings(runs: list[Run], tool: str) -> list[Setting]:
    return sorted(
        {
            Setting(run.case.preset, run.case.ranks, run.case.time_limit)
            for run in runs
            if run.case.tool == tool
        }
    )


def section(runs: list[Run], plots: Plots) -> str:
    return markdown.paragraphs(
        *(_comparison(runs, setting, plots) for setting in settings(runs, "simplereps"))
    )


def _comparison(runs: list[Run], setting: Setting, plots: Plots) -> str:
    columns = {tool: cells.column(runs, tool, **setting._asdict()) for tool in ALGORITHMS}
    shared = cells.common_keys([cells.values(column) for column in columns.values()])
    if not shared:
        return ""
    means = {tool: cells.within(cells.values(column), shared) for tool, column in columns.items()}
    minima = {
        tool: cells.within(cells.values(column, cells.best_weight), shared)
        for tool, column in columns.items()
    }
    counts = best_counts(minima)
    units = cells.values(cells.column(runs, setting.preset), cells.seconds)
    convergence = {
        f"k = {k}": _convergence(
            columns, [key for key in shared if key[1] == k and key in units], units, setting
        )
        for k in cells.ks_of(shared)
    }
    name = f"{setting.preset}-{setting.ranks}x{setting.time_limit:g}s"
    repetitions = min(len(column[key].counted) for column in columns.values() for key in shared)
    return markdown.paragraphs(
        f"**`--preconfiguration={setting.preset}`, {setting.ranks} ranks, {setting.time_limit:g} s a run.** "
        f"{len(shared)} cases on {', '.join(cells.graphs_of(shared))}; repetitions: {repetitions}.",
        ranking(means),
        _means_table(means, shared),
        markdown.table(
            ["Algorithm", "Best", "Strictly best"], [[NAMES[tool], *counts[tool]] for tool in ALGORITHMS]
        ),
        plots.convergence(f"convergence-{name}", convergence),
        plots.profiles(f"profile-{name}", profile_panel("all k", columns)),
        markdown.folded("Smallest and mean weight per instance", _per_instance(columns)),
    )


def ranking(weights: dict[str, Values]) -> str:
    """Say whether the geometric means are in the paper's strict order."""
    means = {tool: round(mean(weights[tool].values()) or 0, 9) for tool in ALGORITHMS}
    expected = " < ".join(NAMES.values())
    if all(means[better] < means[worse] for better, worse in pairwise(ALGORITHMS)):
        return f"The paper's ranking {expected} came out."
    order = sorted(ALGORITHMS, key=means.__getitem__)
    steps = (
        f" {'<' if means[before] < means[tool] else '='} {NAMES[tool]}" for before, tool in pairwise(order)
    )
    found = NAMES[order[0]] + "".join(steps)
    return f"The paper's ranking {expected} did not come out: the order here is {found}."


def _means_table(weights: dict[str, Values], shared: list[Key]) -> str:
    """The last row puts the paper's own means on the same cases under ours."""

    def row(label: object, columns: dict[str, Values], wanted: list[Key]) -> list[object]:
        advevo = cells.within(columns["advevo"], wanted)
        others = (markdown.excess(mean_ratio(columns[tool], advevo)) for tool in ALGORITHMS[1:])
        return [
            label,
            len(advevo),
            f"{mean(advevo.values()):.1f}",
            *others,
            markdown.ratio(mean_ratio(advevo, published())),
        ]

    rows = [row(k, weights, [key for key in shared if key[1] == k]) for k in cells.ks_of(shared)]
    rows.append(row("all", weights, shared))
    if cells.within(published(), shared):
        rows.append(row("all, as published", {tool: published(f"{tool}_avg") for tool in ALGORITHMS}, shared))
    return markdown.table(["k", "Cases", *NAMES.values(), "AdvEvo / published"], rows)


def _per_instance(columns: Columns) -> str:
    minima = {tool: cells.values(column, cells.best_weight) for tool, column in columns.items()}
    rows = [
        [
            *key,
            *(
                entry
                for tool in ALGORITHMS
                for entry in (
                    minima[tool].get(key, markdown.MISSING),
                    markdown.weight(columns[tool].get(key)),
                )
            ),
        ]
        for key in cells.all_keys(columns.values())
    ]
    return markdown.table(
        ["Graph", "k", *(title for name in NAMES.values() for title in (f"{name} min", "mean"))], rows
    )


def _convergence(columns: Columns, wanted: list[Key], units: Values, setting: Setting) -> Panel:
    traced = [
        key for key in wanted if all(run.trace for column in columns.values() for run in column[key].counted)
    ]
    if not traced:
        return {}
    panel = {}
    for tool, column in columns.items():
        curves = [mean_curve([run.trace for run in column[key].counted]) for key in traced]
        # Carry each curve on to the time limit, so that the plot shows for how long nothing improved.
        curves = [[*curve, (max(setting.time_limit, curve[-1][0]), curve[-1][1])] for curve in curves]
        panel[tool] = event_based_mean(curves, [units[key] for key in traced])
    return panel
