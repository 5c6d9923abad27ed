"""The project's targets, each beside its measured value."""

from collections.abc import Iterable, Iterator
from statistics import fmean
from typing import Any

from benchmarks.cases import (
    IMPORTS,
    KAFFPA,
    LARGE_KS,
    LEVEL_BLOCKS,
    OUR_PARTITIONER,
    PAPER_KS,
    PEER_KS,
    PEERS,
    PRESETS,
    STARTUP,
)
from benchmarks.graphs import TINY
from benchmarks.report import cells, distributed, markdown, peers, verdicts
from benchmarks.report.arithmetic import smallest
from benchmarks.report.cells import Column, Values
from benchmarks.report.plots import Plots
from benchmarks.report.verdicts import NOTHING, Evidence, compare, row
from benchmarks.results import Run
from instances.manifest import members, published

Rows = Iterator[list[str]]

PUBLISHED = "published"
# Preset, k, then the reference and the largest ratio for weight and for time.
PRESET_TARGETS = (
    ("fast", 2, ("metis", 1), ("metis", 1.25)),
    ("fast", 8, ("scotch", 0.95), ("scotch", 1)),
    ("fast", 64, ("scotch", 0.95), ("scotch", 1)),
    ("eco", 2, ("kahip-strong", 1), ("kahip-strong", 1 / 50)),
    ("eco", 8, (PUBLISHED, 1.08), ("kahip-strong", 1 / 5)),
    ("eco", 64, (PUBLISHED, 1.08), ("kahip-strong", 1 / 5)),
    ("strong", 2, (PUBLISHED, 1.005), ("kahip-strong", 1 / 10)),
    ("strong", 8, (PUBLISHED, 1.03), ("kahip-strong", 1)),
    ("strong", 64, (PUBLISHED, 1), ("kahip-strong", 1)),
)
BASELINE_TARGETS = tuple(
    ("strong", k, (PUBLISHED, bound), ("kahip-strong", 1))
    for k, bound in zip(PEER_KS, (1.02, 1.10, 1.12), strict=True)
)
PresetTarget = tuple[str, int, tuple[str, float], tuple[str, float]]
EVOLUTION_CASES = 6 * len(LARGE_KS)


def _preset_rows(runs: list[Run], targets: Iterable[PresetTarget]) -> Rows:
    for preset, k, *bounds in targets:
        wanted = cells.keys(members("table"), [k])
        for (name, measure), (peer, bound) in zip(
            (("weight", cells.weight), ("time", cells.seconds)), bounds, strict=True
        ):
            reference = published() if peer == PUBLISHED else cells.column(runs, peer)
            evidence = compare(cells.column(runs, preset), reference, wanted, measure)
            yield row(f"{preset}, k = {k}: {name} / {peer}", "at most", bound, evidence)


def presets(runs: list[Run], plots: Plots) -> str:
    return verdicts.table(_preset_rows(runs, PRESET_TARGETS))


def published_tables(runs: list[Run], plots: Plots) -> str:
    free, level = distributed.budget_column(runs), distributed.budget_column(runs, LEVEL_BLOCKS)
    graphs = members("table")
    everything = cells.keys(graphs, PAPER_KS)

    def by_k(title: str, column: Column, k: int, bound: float) -> list[str]:
        return row(
            f"{title}k = {k}: weight / published",
            "at most",
            bound,
            compare(column, published(), cells.keys(graphs, [k])),
        )

    matched = compare(
        free, published(), everything, combine=lambda found: 100 * fmean(ratio <= 1 for ratio in found)
    )
    return verdicts.table(
        [
            row("all k: weight / published", "at most", 0.99, compare(free, published(), everything)),
            *(by_k("", free, k, 0.97 if k == 64 else 1.005) for k in PAPER_KS),
            row("cases matched or beaten, in %", "at least", 70, matched, markdown.amount),
            row(
                "worst case: weight / published",
                "at most",
                1.05,
                compare(free, published(), everything, combine=max),
            ),
            *(by_k(f"`--min_block_size={LEVEL_BLOCKS:g}`, ", level, k, 1.005) for k in LARGE_KS),
        ]
    )


def _against_best_peer(columns: peers.Columns, preset: str, wanted: list[cells.Key], worst: bool) -> Evidence:
    best: Values = smallest(cells.values(columns[peer]) for peer in PEERS if peer in columns)
    ours = columns.get(preset, {})
    evidence = compare(ours, best, wanted, combine=max) if worst else compare(ours, best, wanted)
    tried = [peer for peer in PEERS if cells.within(columns.get(peer, {}), wanted)]
    return evidence._replace(note=f"against {', '.join(tried)}")


def _robustness_rows(runs: list[Run]) -> Rows:
    columns = peers.tool_columns(runs)
    for graph in members("other"):
        evidence = _against_best_peer(columns, "eco", cells.keys([graph], PEER_KS), worst=True)
        yield row(f"eco on {graph}: weight / best peer at the worst k", "at most", 1, evidence)
    groups = peers.further_groups(runs)
    for title in ("20 % imbalance", "Random node weights", "Other values of k"):
        group = groups.get(title, {})
        evidence = _against_best_peer(group, "eco", cells.all_keys([group.get("eco", {})]), worst=False)
        yield row(f"eco, {title.lower()}: weight / best peer", "at most", 1, evidence)


def _scale_rows(runs: list[Run]) -> Rows:
    series = {title: sizes for title, sizes in peers.scale_series(runs).items() if title.endswith("k = 2")}
    steps = {sizes[10**7]: sizes[10**6] for sizes in series.values() if 10**6 in sizes and 10**7 in sizes}
    large = [sizes[nodes] for sizes in series.values() for nodes in (10**6, 10**7) if nodes in sizes]
    for preset in ("fast", "eco"):
        ours = cells.column(runs, preset)
        smaller = {key: ours[before] for key, before in steps.items() if before in ours}
        growth = compare(ours, smaller, list(steps), cells.seconds, max)
        yield row(
            f"{preset}: time at 10^7 / at 10^6 nodes, worst family", "at most", 13, growth, markdown.amount
        )
        memory = compare(ours, cells.column(runs, "metis"), large, cells.mebibytes, max)
        memory = memory._replace(wanted=2 * len(series))
        yield row(f"{preset}: peak memory / metis at 10^6 and 10^7 nodes, worst case", "at most", 1.5, memory)


def further(runs: list[Run], plots: Plots) -> str:
    two_threads = cells.column(runs, "strong", threads=2)
    speedups = [
        compare(cells.column(runs, "strong"), two_threads, cells.keys(members("table"), [k]), cells.seconds)
        for k in PEER_KS
    ]
    startup = compare(
        cells.column(runs, STARTUP), cells.column(runs, IMPORTS), [(TINY, 2)], cells.process_seconds
    )
    return verdicts.table(
        [
            *_robustness_rows(runs),
            *_scale_rows(runs),
            *(
                row(f"strong, k = {k}: speed-up on 2 threads", "at least", 1.6, each)
                for k, each in zip(PEER_KS, speedups, strict=True)
            ),
            row("a process on a tiny graph / importing numpy and click", "at most", 1.3, startup),
        ]
    )


def baseline(runs: list[Run], plots: Plots) -> str:
    wanted = cells.keys(members("table", "tuning", "other"), PEER_KS)
    tried = [cell for preset in PRESETS for cell in cells.within(cells.column(runs, preset), wanted).values()]
    rejected = Evidence(sum(len(cell.faults) for cell in tried), len(tried), len(PRESETS) * len(wanted))
    cuts = compare(
        cells.column(runs, OUR_PARTITIONER), cells.column(runs, KAFFPA), cells.keys(members("table"), PEER_KS)
    )
    return verdicts.table(
        [
            row(
                "runs of the presets that the checker rejects",
                "at most",
                0,
                rejected if tried else NOTHING,
                markdown.amount,
            ),
            *_preset_rows(runs, BASELINE_TARGETS),
            row("edge partitioner: cut / KaFFPa-Strong", "at most", 1.05, cuts),
        ]
    )


def _evolution_rows(group: distributed.Rivals) -> Rows:
    wanted = cells.keys(members("table"), LARGE_KS)
    preset = f"(`{group.setting.preset}`)"

    def against(reference: Column | Values, **how: Any) -> Evidence:
        return compare(group.evolution, reference, wanted, **how)._replace(wanted=EVOLUTION_CASES)

    yield row(f"weight / repeated independent runs {preset}", "at most", 0.98, against(group.repeats))
    for name, column, bound in (
        ("offspring of two islands / one island", group.one_island, 1.8),
        ("or else: offspring of two islands / two independent processes", group.independent, 1),
    ):
        if column:
            yield row(f"{name} {preset}", "at least", bound, against(column, measure=cells.offspring))
    share = against(dict.fromkeys(wanted, 1.0), measure=distributed.communication_percent, combine=max)
    yield row(f"communication in % of the time, worst case {preset}", "under", 2, share, markdown.amount)


def evolution(runs: list[Run], plots: Plots) -> str:
    groups = [group for group in distributed.rivals(runs) if group.setting.ranks == distributed.BUDGET.ranks]
    return verdicts.table(each for group in groups for each in _evolution_rows(group)) if groups else ""
