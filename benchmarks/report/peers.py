"""The presets beside METIS, Scotch and KaHIP: on the graph sets, at other settings and at scale."""

from collections.abc import Iterable

from benchmarks.cases import KAFFPA, OUR_PARTITIONER, PAPER_IMBALANCE, PEER_KS, PEERS, PRESETS, SEQUENTIAL
from benchmarks.graphs import WEIGHTED, generated
from benchmarks.report import cells, markdown
from benchmarks.report.arithmetic import mean, mean_ratio, performance_profiles, smallest
from benchmarks.report.cells import Column, Key
from benchmarks.report.plots import Panel, Plots
from benchmarks.results import Run
from instances.manifest import members, published

Columns = dict[str, Column]

# Generated graphs from this size on belong to the section on scale.
SCALE_NODES = 100_000


def tool_columns(
    runs: list[Run], wanted: Iterable[Key] | None = None, imbalance: float = PAPER_IMBALANCE
) -> Columns:
    columns = {tool: cells.column(runs, tool, imbalance=imbalance) for tool in (*SEQUENTIAL, *PEERS)}
    chosen = cells.all_keys(columns.values()) if wanted is None else list(wanted)
    return {tool: kept for tool, column in columns.items() if (kept := cells.within(column, chosen))}


def overview(columns: Columns) -> str:
    """Geometric means for each k and tool, over the graphs on which the tool has a result that counts."""
    best = smallest(map(cells.values, columns.values()))
    rows = []
    for k in cells.ks_of(cells.all_keys(columns.values())):
        for tool, whole in columns.items():
            if column := cells.at_k(whole, k):
                weights = cells.values(column)
                costs = (cells.seconds, cells.process_seconds, cells.mebibytes)
                rows.append(
                    [
                        k,
                        tool,
                        len(weights),
                        sum(len(cell.faults) for cell in column.values()),
                        markdown.ratio(mean_ratio(weights, published_at(column))),
                        markdown.ratio(mean_ratio(weights, best)),
                        *(markdown.amount(mean(cells.values(column, cost).values())) for cost in costs),
                    ]
                )
    header = ["k", "Tool", "Graphs", "Runs not counted", "Weight / published", "Weight / best here"]
    return markdown.table([*header, "Solver s", "Process s", "Peak MiB"], rows, text_columns=2)


def published_at(column: Column) -> cells.Values:
    """The published values, if these runs have the paper's imbalance."""
    return published() if next(iter(column.values())).runs[0].case.imbalance == PAPER_IMBALANCE else {}


def per_instance(columns: Columns) -> str:
    """Weights, with solver seconds after the @."""
    times = {tool: cells.values(column, cells.seconds) for tool, column in columns.items()}

    def entry(tool: str, key: Key) -> str:
        time = f" @ {markdown.amount(times[tool][key])}" if key in times[tool] else ""
        return markdown.weight(columns[tool].get(key)) + time

    rows = [[*key, *(entry(tool, key) for tool in columns)] for key in cells.all_keys(columns.values())]
    return markdown.table(["Graph", "k", *columns], rows)


def _tables(columns: Columns, *pictures: str) -> str:
    details = markdown.folded("Weight @ solver seconds per instance", per_instance(columns))
    return markdown.paragraphs(overview(columns), *pictures, details) if columns else ""


def table_set(runs: list[Run], plots: Plots) -> str:
    columns = tool_columns(runs, cells.keys(members("table"), PEER_KS))
    points: dict[str, Panel] = {}
    profiles: dict[str, Panel] = {}
    for k in PEER_KS:
        of_k = {tool: cells.at_k(columns.get(tool, {}), k) for tool in (*PRESETS, *PEERS)}
        if counted := cells.comparable({tool: cells.values(column) for tool, column in of_k.items()}):
            shared = cells.all_keys(counted.values())
            points[f"k = {k}, {len(shared)} graphs"] = {
                tool: [_time_and_weight(cells.within(of_k[tool], shared))] for tool in counted
            }
        profiles |= profile_panel(f"k = {k}", of_k)
    pictures = plots.quality_and_time("quality-time", points), plots.profiles("profile-peers", profiles)
    return _tables(columns, *pictures)


def _time_and_weight(column: Column) -> tuple[float, float]:
    time = mean(cells.values(column, cells.seconds).values())
    return time or 0, mean_ratio(cells.values(column), published()) or 0


def profile_panel(title: str, columns: Columns) -> dict[str, Panel]:
    tried = cells.comparable(columns)
    shared = cells.all_keys(tried.values())
    weights = {tool: cells.values(column) for tool, column in tried.items()}
    return {f"{title}, {len(shared)} cases": performance_profiles(weights, shared)}


def other_kinds(runs: list[Run], plots: Plots) -> str:
    return _tables(tool_columns(runs, cells.keys(members("other"), PEER_KS)))


def further_groups(runs: list[Run]) -> dict[str, Columns]:
    """Whatever the other sections leave out, by the way in which it differs from them."""
    shown = {*members("table"), *members("other")}
    usual = [key for key in cells.all_keys(tool_columns(runs).values()) if not _is_large(key[0])]
    plain = [key for key in usual if not key[0].endswith(WEIGHTED)]
    groups = {
        "Further graphs": tool_columns(
            runs, [key for key in plain if key[1] in PEER_KS and key[0] not in shown]
        ),
        "Other values of k": tool_columns(runs, [key for key in plain if key[1] not in PEER_KS]),
        "Random node weights": tool_columns(runs, [key for key in usual if key not in plain]),
    }
    for imbalance in sorted({run.case.imbalance for run in runs} - {PAPER_IMBALANCE}):
        groups[f"{imbalance:g} % imbalance"] = tool_columns(runs, imbalance=imbalance)
    # The sequential runs of bench-paper alone are no comparison.
    return {title: columns for title, columns in groups.items() if len(columns) > 1}


def further(runs: list[Run], plots: Plots) -> str:
    return markdown.paragraphs(
        *(f"**{title}**\n\n{_tables(columns)}" for title, columns in further_groups(runs).items())
    )


def _is_large(graph: str) -> bool:
    recipe = generated(graph)
    return recipe is not None and recipe[1] >= SCALE_NODES


def scale_series(runs: list[Run]) -> dict[str, dict[int, Key]]:
    """For each family and k, the cases by their nominal number of nodes."""
    series: dict[str, dict[int, Key]] = {}
    for graph, k in cells.all_keys(tool_columns(runs).values()):
        if _is_large(graph) and (recipe := generated(graph)):
            series.setdefault(f"{recipe[0]}, k = {k}", {})[recipe[1]] = (graph, k)
    return {title: dict(sorted(sizes.items())) for title, sizes in series.items()}


def scale(runs: list[Run], plots: Plots) -> str:
    series, columns = scale_series(runs), tool_columns(runs)
    costs = (cells.seconds, cells.process_seconds, cells.mebibytes)
    rows = [
        [
            tool,
            *key,
            markdown.weight(column[key]),
            *(markdown.amount(cells.values(column, cost).get(key)) for cost in costs),
        ]
        for sizes in series.values()
        for key in sizes.values()
        for tool, column in columns.items()
        if key in column
    ]

    def growth(sizes: dict[int, Key], cost: cells.Measure) -> Panel:
        measured = {
            tool: cells.values(cells.within(column, sizes.values()), cost) for tool, column in columns.items()
        }
        return {
            tool: [(nodes, found[key]) for nodes, key in sizes.items() if key in found]
            for tool, found in measured.items()
            if found
        }

    pictures = [
        plots.scaling(name, {title: growth(sizes, cost) for title, sizes in series.items()}, label)
        for name, cost, label in (
            ("scale-time", cells.seconds, "solver seconds"),
            ("scale-memory", cells.mebibytes, "peak MiB"),
        )
    ]
    header = ["Tool", "Graph", "k", "Weight", "Solver s", "Process s", "Peak MiB"]
    return markdown.paragraphs(markdown.table(header, rows, text_columns=2), *pictures) if rows else ""


def cuts(runs: list[Run], plots: Plots) -> str:
    ours, theirs = cells.column(runs, OUR_PARTITIONER), cells.column(runs, KAFFPA)
    shared = cells.common_keys([ours, theirs])
    rows = []
    for k in cells.ks_of(shared):
        mine = cells.at_k(cells.within(ours, shared), k)
        compared = [
            mean_ratio(cells.values(mine, each), cells.values(theirs, each))
            for each in (cells.weight, cells.seconds)
        ]
        rows.append([k, len(mine), *map(markdown.ratio, compared)])
    details = markdown.folded(
        "Cut @ solver seconds per instance", per_instance({"ours": ours, "KaFFPa-Strong": theirs})
    )
    means = markdown.table(["k", "Graphs", "Cut / KaFFPa-Strong's", "Time / KaFFPa-Strong's"], rows)
    return markdown.paragraphs(means, details) if rows else ""
