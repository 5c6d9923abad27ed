"""What each refiner buys: a preset without it, against the whole preset."""

from benchmarks.cases import ABLATION
from benchmarks.report import cells, markdown
from benchmarks.report.plots import Plots
from benchmarks.report.verdicts import compare
from benchmarks.results import Run


def section(runs: list[Run], plots: Plots) -> str:
    rows = []
    for preset, name in sorted({(run.case.preset, run.case.without) for run in runs if run.case.without}):
        reduced = cells.column(runs, ABLATION, preset=preset, without=name)
        seeds = {run.case.seed for cell in reduced.values() for run in cell.runs}
        whole = cells.column((run for run in runs if run.case.seed in seeds), preset)
        for k in cells.ks_of(reduced):
            wanted = list(cells.at_k(reduced, k))
            weight, time = (compare(reduced, whole, wanted, each) for each in (cells.weight, cells.seconds))
            rows.append(
                [preset, name, k, weight.cases, markdown.excess(weight.value), markdown.ratio(time.value)]
            )
    header = ["Preset", "Without", "k", "Graphs", "Weight", "Time / whole preset's"]
    return markdown.table(header, rows, text_columns=2) if rows else ""
