"""node_ordering against ndmetis, Scotch and KaHIP."""

from collections.abc import Iterator
from statistics import fmean

from benchmarks.cases import NDMETIS, ORDERING_PEERS, ORDERING_PRESETS
from benchmarks.report import cells, markdown, verdicts
from benchmarks.report.arithmetic import mean, ratios
from benchmarks.report.cells import Column, Measure, Values
from benchmarks.report.plots import Plots
from benchmarks.report.verdicts import compare, row
from benchmarks.results import Run
from instances.manifest import members

# The largest ratios to ndmetis for factor nonzeros and for time.
BOUNDS = {"fast": (1, 1.5), "eco": (0.96, 8), "strong": (0.93, 60)}
WORST_ECO = 1.03
TWO_THREADS = 1.6
ECO = "order-eco"


def nonzeros(runs: list[Run]) -> float:
    return fmean(max(run.factor_nonzeros, 1) for run in runs)


def operations(runs: list[Run]) -> float:
    return fmean(max(run.operations, 1) for run in runs)


def _target_rows(runs: list[Run]) -> Iterator[list[str]]:
    metis, eco = cells.column(runs, NDMETIS), cells.column(runs, ECO)
    table = cells.keys(members("table"), [2])
    for tool, preset in ORDERING_PRESETS.items():
        measures = {"factor nonzeros": nonzeros, "time": cells.seconds}
        for (name, measure), bound in zip(measures.items(), BOUNDS[preset], strict=True):
            evidence = compare(cells.column(runs, tool), metis, table, measure)
            yield row(f"{preset}: {name} / ndmetis", "at most", bound, evidence)
    everything = cells.keys([*members("table"), *members("tuning"), *members("other")], [2])
    worst = compare(eco, metis, everything, nonzeros, max)
    yield row("eco: factor nonzeros / ndmetis, worst graph of any set", "at most", WORST_ECO, worst)
    two = cells.column(runs, ECO, threads=2)
    speedup = compare(eco, two, list(two), cells.seconds)
    yield row("eco: speed-up of two threads on the large graphs", "at least", TWO_THREADS, speedup)


def targets(runs: list[Run], plots: Plots) -> str:
    return verdicts.table(_target_rows(runs))


def comparison(runs: list[Run], plots: Plots) -> str:
    metis = cells.column(runs, NDMETIS)
    columns = {tool: cells.column(runs, tool) for tool in (*ORDERING_PRESETS, *ORDERING_PEERS)}
    columns = {tool: column for tool, column in columns.items() if column and tool != NDMETIS}
    if not (metis and columns):
        return ""
    return markdown.paragraphs(
        _means(columns, metis),
        markdown.folded(
            "Each graph: factor nonzeros @ seconds, and the others' as multiples", _graphs(columns, metis)
        ),
    )


def _relative(column: Column, metis: Column, measure: Measure) -> Values:
    return ratios(cells.values(column, measure), cells.values(metis, measure))


def _means(columns: dict[str, Column], metis: Column) -> str:
    rows = []
    table = cells.keys(members("table"), [2])
    for title, wanted in (("table", table), ("others", [key for key in metis if key not in table])):
        for tool, column in columns.items():
            fill, work, time = (
                _relative(cells.within(column, wanted), metis, measure).values()
                for measure in (nonzeros, operations, cells.seconds)
            )
            if fill:
                figures = map(markdown.ratio, (mean(fill), max(fill), mean(work)))
                rows.append([title, tool, len(fill), *figures, markdown.amount(mean(time))])
    header = ["Set", "Tool", "Graphs", "Factor nonzeros", "On the worst graph", "Operations", "Time"]
    return markdown.table(header, rows, text_columns=2)


def _graphs(columns: dict[str, Column], metis: Column) -> str:
    counts, seconds = cells.values(metis, nonzeros), cells.values(metis, cells.seconds)
    relative = [
        (_relative(column, metis, nonzeros), _relative(column, metis, cells.seconds))
        for column in columns.values()
    ]
    rows = [
        [
            key[0],
            f"{counts[key]:.0f} @ {markdown.amount(seconds[key])}",
            *(
                f"{markdown.ratio(fill[key])} @ {markdown.amount(time[key])}"
                if key in fill
                else markdown.MISSING
                for fill, time in relative
            ),
        ]
        for key in cells.all_keys([counts])
    ]
    return markdown.table(["Graph", NDMETIS, *columns], rows)
