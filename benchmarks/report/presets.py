"""The presets against their peers, and where they lose."""

from collections import Counter

from benchmarks.cases import OURS, PEERS, PRESETS, SEQUENTIAL
from benchmarks.report import markdown
from benchmarks.report.arithmetic import mean, ratios, smallest
from benchmarks.report.columns import Column, Values, at_k, column, label, seconds, values, yardstick
from benchmarks.report.plots import Panel, Plots
from benchmarks.results import OK, Run
from instances.manifest import published, reference

SHOWN_LOSSES = 3


def _columns(runs: list[Run]) -> dict[str, Column]:
    return {tool: cells for tool in (*SEQUENTIAL, *PEERS) if (cells := column(runs, tool))}


def _on(yardsticks: Values, runs: list[Run]) -> dict[str, Column]:
    return _columns([run for run in runs if (run.case.graph, run.case.k) in yardsticks])


def comparison(runs: list[Run], plots: Plots) -> str:
    field, table = _on(reference(), runs), _on(published(), runs)
    if not field and not table:
        return ""
    return markdown.section(
        "Presets and peers",
        field and "**Field set.** Weights are relative to the reference.",
        _table(field, reference()),
        table and "**Table set.** Weights are relative to the published value.",
        _table(table, published()),
        "The worst case takes the mean of its seeds. Spread is a case's heaviest seed over its lightest. "
        "A tool that lacks cases is best compared in the column Weight / eco, which takes the cases that "
        "both have.",
        plots.quality_and_time(
            "quality-time",
            {"Field set": _points(field, reference()), "Table set": _points(table, published())},
        ),
    )


def _table(columns: dict[str, Column], yardsticks: Values) -> str:
    ks = sorted({k for cells in columns.values() for _, k in cells})
    eco, metis = values(columns.get("eco", {})), seconds(columns.get("metis", {}))
    rows = []
    for tool, cells in columns.items():
        weights = ratios(values(cells), yardsticks)
        repeated = {key: cell for key, cell in cells.items() if sum(run.status == OK for run in cell) > 1}
        spread = ratios(values(repeated, over_seeds=max), values(repeated, over_seeds=min))
        rows.append(
            [
                label(tool),
                f"{len(weights)} x {max(map(len, cells.values()))}",
                *(markdown.estimate(at_k(weights, k)) for k in ks),
                markdown.estimate(weights),
                markdown.largest(weights),
                "1" if tool == "eco" else markdown.estimate(ratios(values(cells), eco)),
                markdown.estimate(spread),
                "1" if tool == "metis" else markdown.estimate(ratios(seconds(cells), metis), markdown.amount),
                markdown.amount(mean(seconds(cells).values())),
            ]
        )
    header = [
        "Tool",
        "Cases x seeds",
        *(f"k = {k}" for k in ks),
        "All k",
        "Worst case",
        "Weight / eco",
        "Spread",
    ]
    return markdown.table([*header, "Time / METIS", "Seconds"], rows)


def _points(columns: dict[str, Column], yardsticks: Values) -> Panel:
    """One point per tool."""
    metis, panel = seconds(columns.get("metis", {})), {}
    for tool, cells in columns.items():
        time, weight = (
            mean(ratios(seconds(cells), metis).values()),
            mean(ratios(values(cells), yardsticks).values()),
        )
        if time and weight:
            panel[tool] = [(time, weight)]
    return panel


def losses(runs: list[Run], plots: Plots) -> str:
    weights = {tool: values(cells) for tool, cells in _columns(runs).items()}
    best_peer = smallest(weights[tool] for tool in PEERS if tool in weights)
    rivals = {"METIS": weights.get("metis", {}), "the best peer": best_peer}
    contests = [(preset, *rival) for preset in PRESETS for rival in rivals.items()]
    contests += [("strong", "eco", weights.get("eco", {})), ("strong", "reference or published", yardstick())]
    rows = []
    for preset, name, rival in contests:
        if compared := ratios(weights.get(preset, {}), rival):
            lost = {key: ratio for key, ratio in compared.items() if ratio > 1}
            rows.append(
                [preset, name, f"{len(lost)} of {len(compared)}", markdown.largest(lost, SHOWN_LOSSES)]
            )
    header = ["Preset", "Heavier than", "In cases", "The largest ratios"]
    return markdown.section("Losses", markdown.table(header, rows, text_columns=4), _faults(runs))


def _faults(runs: list[Run]) -> str:
    faulty = [run for run in runs if run.status != OK]
    kinds = Counter(
        (label(run.case.tool), run.detail if run.status == "timeout" else run.status) for run in faulty
    )
    counts = "; ".join(f"{tool}: {count} x {kind}" for (tool, kind), count in sorted(kinds.items()))
    own = sum(run.case.tool in OURS for run in faulty)
    return (
        f"{len(faulty)} of the {len(runs)} runs do not count, {own} of them kahipy's. {counts}."
        if faulty
        else ""
    )
