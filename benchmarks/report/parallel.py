"""What more cores and more time buy: ranks, and distributed_separator against the yardsticks."""

from benchmarks.cases import ALGORITHMS
from benchmarks.report import markdown
from benchmarks.report.arithmetic import Curve, ratios
from benchmarks.report.columns import Key, by_setting, values, yardstick
from benchmarks.report.plots import Plots
from benchmarks.results import OK, Run
from instances.manifest import published, reference

CORE_SECONDS = (1, 3, 6, 30, 60)


def _per_core(run: Run) -> Curve:
    """The best weight against the processor time of one rank, up to the end of the run."""
    share = min(run.cores / run.case.ranks, 1) if run.cores else 1
    return [
        (max(time, 1e-3) * share, weight)
        for time, weight in [*run.trace, (max(run.seconds, run.case.time_limit), run.weight)]
    ]


def _weight_at(run: Run, core_seconds: float) -> object:
    curve = _per_core(run)
    reached = [weight for time, weight in curve if time <= core_seconds]
    return int(min(reached)) if reached and core_seconds <= curve[-1][0] else markdown.MISSING


def ranks(runs: list[Run], plots: Plots) -> str:
    by_case: dict[Key, dict[int, Run]] = {}
    for run in sorted(runs, key=lambda run: run.case.ranks):
        case = run.case
        if (case.tool, case.seed, case.min_block_size, run.status) == ("advevo", 0, 0, OK):
            by_case.setdefault((case.graph, case.k), {})[case.ranks] = run
    by_case = {key: each for key, each in by_case.items() if len(each) > 1}
    if not by_case:
        return ""
    rows = [
        [
            markdown.case(key),
            count,
            markdown.amount(run.case.time_limit),
            *(_weight_at(run, moment) for moment in CORE_SECONDS),
            run.weight,
            markdown.ratio(ratios({key: run.weight}, yardstick()).get(key)),
        ]
        for key, each in by_case.items()
        for count, run in each.items()
    ]
    most = max((run for each in by_case.values() for run in each.values()), key=lambda run: run.case.ranks)
    header = [
        "Case",
        "Ranks",
        "Limit, s",
        *(f"{moment} s" for moment in CORE_SECONDS),
        "End",
        "End / reference",
    ]
    panels = {
        markdown.case(key): {
            f"{count} rank{'s' * (count > 1)}": _per_core(run) for count, run in each.items()
        }
        for key, each in by_case.items()
    }
    return markdown.section(
        "Ranks",
        "The best weight of `distributed_separator` after each rank has had so many core-seconds, from "
        "the log of one run each." + _stand_in(most),
        markdown.table(header, rows),
        plots.progress("ranks", panels),
    )


def _stand_in(run: Run) -> str:
    count, limit = run.case.ranks, run.case.time_limit
    return (0 < run.cores < count) * (
        f" The machine has {run.cores} cores, so {count} ranks share them for {limit:g} s, which gives each"
        f" {limit * run.cores / count:g} core-seconds. That stands in for {count} cores,"
        " and leaves out a network."
    )


def distributed(runs: list[Run], plots: Plots) -> str:
    rows = []
    for name, yardsticks in (("published", published()), ("reference", reference())):
        for setting, cells in by_setting(run for run in runs if run.case.tool in ALGORITHMS).items():
            weights = ratios(values(cells), yardsticks)
            if len(weights) < 2 or setting.imbalance != 3 or setting.copies > 1:
                continue
            lightest = min(
                run.lightest * key[1] / run.nodes for key in weights for run in cells[key] if run.nodes
            )
            rows.append(
                [
                    f"{setting.tool}, {setting.preset}, {setting.ranks} x {setting.time_limit:g} s",
                    name,
                    f"{setting.min_block_size:g}",
                    ", ".join(map(str, sorted({k for _, k in weights}))),
                    markdown.estimate(weights),
                    f"{sum(ratio <= 1 for ratio in weights.values())} of {len(weights)}",
                    markdown.largest(weights),
                    f"{100 * lightest:.0f} %",
                ]
            )
    header = ["Algorithm, preset, ranks x time", "Against", "`--min_block_size`", "k", "Weight", "No heavier"]
    return markdown.section(
        "distributed_separator",
        markdown.table([*header, "Worst case", "Lightest block"], rows, text_columns=2),
        rows
        and "At large k a strong search gains by leaving some blocks nearly empty, which "
        "`--min_block_size` forbids. The lightest block of all runs is given as a share of n / k. The "
        "paper does not give its block sizes.",
    )
