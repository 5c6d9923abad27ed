"""The paper's comparison of its four algorithms, for each setting at which it was run."""

from dataclasses import replace

from benchmarks.cases import ALGORITHMS, Case
from benchmarks.report import markdown
from benchmarks.report.arithmetic import (
    best_counts,
    event_based_mean,
    mean,
    mean_curve,
    performance_profiles,
    ratios,
)
from benchmarks.report.columns import Column, Key, Values, at_k, by_setting, column, seconds, values
from benchmarks.report.plots import Panel, Plots
from benchmarks.results import OK, Run
from instances.manifest import published

CONVERGENCE = (
    "Convergence is the paper's event-based geometric mean. Each run's log is reduced to the best weight "
    "so far, and repetitions are averaged. Times are divided by that of one `node_separator` run of the "
    "same preset. The mean starts from each graph's first weight, and each event replaces that graph's "
    "weight in it. The plots cut off the first, much heavier answers. A profile shows on what share of "
    "the cases an algorithm is within a factor of the best."
)


def comparison(runs: list[Run], plots: Plots) -> str:
    columns, parts = by_setting(runs), []
    for setting in (setting for setting in columns if setting.tool == ALGORITHMS[-1]):
        four = {tool: columns.get(replace(setting, tool=tool), {}) for tool in ALGORITHMS}
        if shared := sorted(set.intersection(*(set(values(cells)) for cells in four.values()))):
            four = {tool: {key: cells[key] for key in shared} for tool, cells in four.items()}
            parts += _setting(four, shared, setting, seconds(column(runs, setting.preset)), plots)
    return markdown.section("The paper's four algorithms", parts and CONVERGENCE, *parts)


def _setting(
    columns: dict[str, Column], keys: list[Key], setting: Case, units: Values, plots: Plots
) -> list[str]:
    means = {tool: values(cells) for tool, cells in columns.items()}
    minima = {tool: values(cells, over_seeds=min) for tool, cells in columns.items()}
    name, ks = f"{setting.preset}-{setting.ranks}x{setting.time_limit:g}s", sorted({k for _, k in keys})
    as_published = {
        tool: {key: weight for key, weight in published(f"{tool}_avg").items() if key in keys}
        for tool in ALGORITHMS
    }
    summary = [_row(k, {tool: at_k(each, k) for tool, each in means.items()}) for k in ks]
    summary += [_row("all", means), _row("all, as published", as_published)]
    instances = [
        [*key, *(f"{minima[tool][key]} / {means[tool][key]:.1f}" for tool in ALGORITHMS)] for key in keys
    ]
    convergence = {f"k = {k}": _convergence(columns, at_k(units, k), setting.time_limit) for k in ks}
    return [
        f"### {name}",
        markdown.table(
            ["k", "advevo", *(f"{tool} / advevo" for tool in ALGORITHMS[1:]), "advevo / published"], summary
        ),
        markdown.table(
            ["Algorithm", "Best", "Strictly best"],
            [[tool, *each] for tool, each in best_counts(minima).items()],
        ),
        plots.convergence(f"convergence-{name}", convergence),
        plots.profiles(f"profile-{name}", {"all k": performance_profiles(means, keys)}),
        markdown.table(["Graph", "k", *(f"{tool} min / mean" for tool in ALGORITHMS)], instances),
    ]


def _row(title: object, weights: dict[str, Values]) -> list[object]:
    advevo = weights["advevo"]
    others = (markdown.estimate(ratios(weights[tool], advevo)) for tool in ALGORITHMS[1:])
    return [
        title,
        markdown.amount(mean(advevo.values())),
        *others,
        markdown.estimate(ratios(advevo, published())),
    ]


def _convergence(columns: dict[str, Column], units: Values, limit: float) -> Panel:
    panel = {}
    for tool, cells in columns.items():
        if keys := [key for key in cells if key in units]:
            curves = [mean_curve([run.trace for run in cells[key] if run.status == OK]) for key in keys]
            # Carry each curve on to the time limit, so that the plot shows for how long nothing improved.
            curves = [[*curve, (max(limit, curve[-1][0]), curve[-1][1])] for curve in curves]
            panel[tool] = event_based_mean(curves, [units[key] for key in keys])
    return panel
