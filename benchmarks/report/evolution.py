"""Evolution against its two rivals: repeated runs, and one long search."""

from benchmarks.cases import LINEAGE
from benchmarks.report import markdown
from benchmarks.report.arithmetic import Curve, event_based_mean, ratios
from benchmarks.report.columns import Column, Values, by_setting, values
from benchmarks.report.plots import Plots
from benchmarks.results import OK, Run
from instances.manifest import reference

NAMES = {"advevo": "evolution", "advreps": "repeated runs", LINEAGE: "one lineage"}


def section(runs: list[Run], plots: Plots) -> str:
    columns = by_setting(run for run in runs if run.status == OK and run.case.tool in NAMES)
    lineage = next((setting for setting in columns if setting.tool == LINEAGE), None)
    if lineage is None:
        return ""
    rivals = [
        each for each in columns if each.ranks > 1 and each.ranks * each.time_limit == lineage.time_limit
    ]
    cells = {setting.tool: columns[setting] for setting in (*rivals, lineage)}
    keys = [
        key for key in cells[LINEAGE] if key in reference() and all(key in each for each in cells.values())
    ]
    if len(cells) < len(NAMES) or not keys:
        return ""
    cells = {tool: {key: cells[tool][key] for key in keys} for tool in NAMES}
    weights = {tool: values(column) for tool, column in cells.items()}
    others = {NAMES[tool]: weights[tool] for tool in list(NAMES)[1:]} | {"reference": reference()}
    rows = [[name, *_comparison(ratios(weights["advevo"], other))] for name, other in others.items()]
    return markdown.section(
        "Evolution",
        f"`advevo` and `advreps` get {rivals[0].time_limit:g} s on {rivals[0].ranks} ranks, and one lineage "
        f"gets {lineage.time_limit:g} s on one. These are {len(keys)} cases of the field set.",
        markdown.table(["Evolution over", "Weight", "Lighter", "Heavier", "Worst case"], rows),
        plots.evolution("evolution", {"Field set": {NAMES[tool]: _curve(cells[tool]) for tool in NAMES}}),
    )


def _comparison(weights: Values) -> list[object]:
    lighter, heavier = sum(each < 1 for each in weights.values()), sum(each > 1 for each in weights.values())
    return [markdown.estimate(weights), lighter, heavier, markdown.largest(weights)]


def _curve(cells: Column) -> Curve:
    """The geometric mean of the weights over the reference, against the time of all ranks together."""
    runs = [run for cell in cells.values() for run in cell]
    # In millionths, since a mean takes no weight for less than 1.
    curves = [
        [(time, 1e6 * weight / reference()[run.case.graph, run.case.k]) for time, weight in run.trace]
        for run in runs
    ]
    curve = event_based_mean(curves, [1 / run.case.ranks for run in runs])
    return [(max(time, 1e-3), weight / 1e6) for time, weight in curve]
