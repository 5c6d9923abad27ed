"""The tables that only the full reports have."""

from benchmarks.cases import ABLATION, PRESETS
from benchmarks.graphs import generated
from benchmarks.report import markdown
from benchmarks.report.arithmetic import ratios
from benchmarks.report.columns import at_k, by_setting, column, seconds, values, yardstick
from benchmarks.report.plots import Panel, Plots
from benchmarks.results import OK, Run


def ablation(runs: list[Run], plots: Plots) -> str:
    rows = []
    for setting, reduced in by_setting(run for run in runs if run.case.tool == ABLATION).items():
        whole = column(runs, setting.preset, imbalance=setting.imbalance, threads=setting.threads)
        weights, times = ratios(values(reduced), values(whole)), ratios(seconds(reduced), seconds(whole))
        for k in sorted({k for _, k in weights}):
            figures = markdown.estimate(at_k(weights, k)), markdown.estimate(at_k(times, k), markdown.amount)
            rows.append([setting.preset, setting.without, k, *figures])
    return markdown.section(
        "What each part buys",
        rows and "A preset without one refiner or move, over the whole one. Other parts get the freed work.",
        markdown.table(["Preset", "Without", "k", "Weight", "Time"], rows, text_columns=2),
    )


def scale(runs: list[Run], plots: Plots) -> str:
    def panels(field: str, unit: float) -> dict[str, Panel]:
        found: dict[str, dict[str, list[tuple[float, float]]]] = {}
        for run in sorted(runs, key=lambda run: run.nodes):
            if (
                run.status == OK
                and run.case.tool in (*PRESETS, "metis")
                and (recipe := generated(run.case.graph))
            ):
                curve = found.setdefault(f"{recipe[0]}, k = {run.case.k}", {}).setdefault(run.case.tool, [])
                curve.append((run.nodes, getattr(run, field) / unit))
        return {
            title: panel
            for title, panel in found.items()
            if any(each[0][0] < each[-1][0] for each in panel.values())
        }

    return markdown.section(
        "Scale",
        plots.scaling("scale-time", panels("seconds", 1), "seconds"),
        plots.scaling("scale-memory", panels("peak_bytes", 2**20), "peak MiB"),
    )


def every_run(runs: list[Run], plots: Plots) -> str:
    rows, yardsticks = [], yardstick()
    for run in sorted(runs, key=lambda run: (run.case.graph, run.case.k, run.case.tool, run.case.seed)):
        case = run.case
        figures = [case.k, run.weight or "", yardsticks.get((case.graph, case.k), "")]
        if run.factor_nonzeros:
            figures = [
                "",
                f"{run.factor_nonzeros} / {run.height or '-'} / {round(run.search_space) or '-'}",
                "",
            ]
        rows.append(
            [
                case.graph,
                " ".join([case.tool, *case.settings()]),
                *figures,
                markdown.amount(run.seconds),
                markdown.amount(run.peak_bytes / 2**20 or None),
                "" if run.status == OK else run.outcome().replace("|", r"\|"),
            ]
        )
    header = ["Graph", "Tool", "k", "Weight", "Reference or published", "Seconds", "Peak MiB", "Fault"]
    return markdown.section(
        "Every run",
        "An ordering has its nonzeros / height / search space in place of a weight. Peak memory includes "
        "Python, numpy and the harness's copy of the graph, and for METIS at k > 2 its subgraphs.",
        markdown.table(header, rows, text_columns=2),
    )
