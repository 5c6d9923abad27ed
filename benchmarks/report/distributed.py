"""distributed_separator against the published values, and evolution against its alternatives."""

import math
from statistics import median
from typing import NamedTuple

from benchmarks.cases import LEVEL_BLOCKS
from benchmarks.report import cells, markdown, paper
from benchmarks.report.arithmetic import mean, ratios
from benchmarks.report.cells import Column, Key
from benchmarks.report.plots import Plots
from benchmarks.results import Run
from instances.manifest import published

# The targets allow 30 s on 2 ranks, with the default preset.
BUDGET = paper.Setting("strong", 2, 30.0)


class Rivals(NamedTuple):
    """Runs of equal time limit."""

    setting: paper.Setting
    evolution: Column
    repeats: Column
    one_island: Column
    independent: Column


def fits_budget(setting: paper.Setting) -> bool:
    return setting[:2] == BUDGET[:2] and setting.time_limit <= BUDGET.time_limit


def budget_column(runs: list[Run], min_block_size: float = 0) -> Column:
    """For each case, the runs with the longest time limit within the budget."""
    column: Column = {}
    for setting in filter(fits_budget, paper.settings(runs, "advevo")):
        column |= cells.column(runs, "advevo", min_block_size=min_block_size, **setting._asdict())
    return column


def lightest_percent(runs: list[Run]) -> float:
    """The lightest block of any seed, in percent of ceil(n / k)."""
    return min(100 * run.lightest / math.ceil(run.nodes / run.case.k) for run in runs)


def against_published(runs: list[Run], plots: Plots) -> str:
    parts = []
    for setting in paper.settings(runs, "advevo"):
        columns = {
            title: column
            for title, minimum in (("free", 0), (f"`--min_block_size={LEVEL_BLOCKS:g}`", LEVEL_BLOCKS))
            if (
                column := cells.within(
                    cells.column(runs, "advevo", min_block_size=minimum, **setting._asdict()), published()
                )
            )
        }
        if columns and setting.preset != "paper" and setting.ranks > 1:
            details = markdown.folded("Per instance", _instances_table(columns))
            parts += [_title(setting), _ratio_table(columns), details]
    return markdown.paragraphs(*parts)


def _title(setting: paper.Setting) -> str:
    return f"**{setting.preset}, {setting.ranks} ranks, {setting.time_limit:g} s a run**"


def _ratio_table(columns: dict[str, Column]) -> str:
    rows = []
    for title, whole in columns.items():
        for k, column in (*((k, cells.at_k(whole, k)) for k in cells.ks_of(whole)), ("all", whole)):
            if found := ratios(cells.values(column), published()):
                worst = max(found, key=found.__getitem__)
                lightest = cells.values(column, lightest_percent).values()
                rows.append(
                    [
                        title,
                        k,
                        len(found),
                        markdown.ratio(mean(found.values())),
                        sum(ratio < 1 for ratio in found.values()),
                        sum(ratio == 1 for ratio in found.values()),
                        f"{found[worst]:.3f} ({worst[0]})",
                        f"{median(lightest):.0f} % / {min(lightest):.0f} %",
                    ]
                )
    header = ["Blocks", "k", "Cases", "Weight / published", "Better", "Equal", "Worst case"]
    return markdown.table([*header, "Lightest block: median / least"], rows)


def _instances_table(columns: dict[str, Column]) -> str:
    def entries(column: Column, key: Key) -> list[str]:
        counted = column[key].counted if key in column else []
        if not counted:
            return [markdown.weight(column.get(key)), markdown.MISSING, markdown.MISSING]
        lightest = f"{min(run.lightest for run in counted)} ({lightest_percent(counted):.0f} %)"
        return [
            markdown.weight(column[key]),
            markdown.ratio(cells.weight(counted) / published()[key]),
            lightest,
        ]

    rows = [
        [*key, published()[key], *(entry for column in columns.values() for entry in entries(column, key))]
        for key in cells.all_keys(columns.values())
    ]
    header = [entry for title in columns for entry in (f"Weight, {title}", "Ratio", "Lightest block")]
    return markdown.table(["Graph", "k", "Published", *header], rows)


def rivals(runs: list[Run]) -> list[Rivals]:
    found = []
    for setting in paper.settings(runs, "advreps"):
        fields = setting._asdict()
        repeats = cells.column(runs, "advreps", **fields)
        evolution = cells.within(cells.column(runs, "advevo", **fields), cells.all_keys([repeats]))
        one_island = cells.column(runs, "advevo", **fields | {"ranks": 1})
        independent = cells.column(runs, "advevo", **fields | {"ranks": 1, "copies": setting.ranks})
        # The section on the paper's algorithms already compares its preset's weights in shorter runs.
        if evolution and (setting.preset != "paper" or setting.time_limit == BUDGET.time_limit):
            found.append(Rivals(setting, evolution, repeats, one_island, independent))
    return found


def communication_percent(runs: list[Run]) -> float:
    """Of the time of all islands together."""
    return (
        100 * sum(run.communication_seconds for run in runs) / sum(run.islands * run.seconds for run in runs)
    )


def evolution(runs: list[Run], plots: Plots) -> str:
    parts = []
    for group in rivals(runs):
        gains = ratios(cells.values(group.evolution), cells.values(group.repeats))
        counts = [
            cells.values(column, cells.offspring)
            for column in (group.evolution, group.one_island, group.independent)
        ]
        shares = cells.values(group.evolution, communication_percent)
        rows = [
            [
                *key,
                markdown.weight(cell),
                markdown.weight(group.repeats[key]),
                markdown.ratio(gains.get(key)),
                *(markdown.amount(each.get(key)) for each in (*counts, shares)),
            ]
            for key, cell in group.evolution.items()
        ]
        header = [
            "Graph",
            "k",
            "AdvEvo",
            "AdvReps",
            "Ratio",
            "Offspring",
            "of one island",
            "of independent processes",
        ]
        parts += [_title(group.setting), markdown.table([*header, "Communication %"], rows)]
    return markdown.paragraphs(*parts)
