"""The cases of each suite, seeds included. They are fixed here, before any run."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import cycle, product
from typing import Any

from benchmarks import provenance
from benchmarks.cases import ABLATION, ALGORITHMS, KAMINPAR, LINEAGE, NDMETIS, ORDERINGS, PRESETS, Case
from benchmarks.graphs import expanded
from instances.manifest import manifest, members

PAPER_KS, TABLE_KS, FIELD_KS, LARGE_KS = (2, 4, 8, 16, 32, 64), (2, 8, 64), (2, 16, 64), (16, 64)
LEVEL_BLOCKS = 40.0  # --min_block_size of the runs that forbid tiny blocks
CORE_SECONDS = 6  # of each of 16 ranks; one search gets ten times as long
THREADED = ("NY", "COL", "FLA", "mdual", "cnr-2000", "ken-18_kkt", "pds-40")
LARGE = ("NY", "COL", "mdual", "copter2", "pds-40", "cnr-2000")
PACE = [name for name, instance in manifest().items() if instance.best_height]
TABLE_SAMPLE = members("table")[1::4]
SLOW_PEERS = ("kahip-fast", "mtkahypar")
RIVALS = ((ALGORITHMS[:2], 2), ((LINEAGE,), 1))  # with their ranks, which share a minute of one core's time


@dataclass(frozen=True)
class Grid:
    """Every tool on every graph and k. Tools alternate, so that a slow spell of the machine hits all."""

    tools: Sequence[str]
    graphs: Sequence[str]
    ks: Sequence[int] = (2,)
    seeds: int = 1
    fields: dict[str, Any] = field(default_factory=dict)  # of Case
    once: Sequence[str] = ()  # the tools that get only the first seed

    def cases(self) -> Iterator[Case]:
        for graph, k, seed, tool in product(expanded(self.graphs), self.ks, range(self.seeds), self.tools):
            case = Case(tool, graph, k, seed, **self.fields)
            if tool == ABLATION:
                yield from _ablations(case)
            elif seed == 0 or tool not in self.once:
                yield case


def _ablations(case: Case) -> Iterator[Case]:
    """The whole preset, and the preset without each of its parts in turn."""
    from benchmarks.tools.ablation import part_names

    yield replace(case, tool=case.preset, preset="")
    yield from (replace(case, without=name) for name in part_names(case.preset))


def _presets(graphs: str, ks: Sequence[int]) -> Grid:
    return Grid(("strong", "eco", "fast", "metis"), [graphs], ks, seeds=3, once=["strong"])


def _evolution(graphs: Sequence[str], ks: Sequence[int], ranks: int, seconds: float, **more: float) -> Grid:
    return Grid(
        ["advevo"], graphs, ks, 1, {"preset": "strong", "ranks": ranks, "time_limit": seconds, **more}
    )


def _rivals(cases: Sequence[tuple[str, Sequence[int]]]) -> list[Grid]:
    """Evolution, repeated runs and one lineage, on each graph or set with its values of k."""
    return [
        replace(_evolution([graphs], ks, ranks, 60.0 / ranks), tools=tools)
        for tools, ranks in RIVALS
        for graphs, ks in cases
    ]


def _ranks(graphs: Sequence[str], ks: Sequence[int], cores: int) -> list[Grid]:
    """More ranks than cores share them, and so get a longer limit."""
    core_seconds = {16: CORE_SECONDS, 2: 5 * CORE_SECONDS, 1: 10 * CORE_SECONDS}
    return [
        _evolution(graphs, ks, ranks, seconds * max(ranks / cores, 1))
        for ranks, seconds in core_seconds.items()
    ]


def _orderings(tools: Sequence[str]) -> list[Grid]:
    return [
        Grid([NDMETIS, *tools], ["field", "ordering"]),
        Grid(tools[1:], PACE, fields={"objective": "height"}),
        Grid(tools[1:], ["NY", "COL", *PACE], fields={"objective": "search_space"}),
    ]


def page(cores: int) -> dict[str, list[Grid]]:
    """The sections of docs/benchmarks.md, in the order of running."""
    return {
        "field": [_presets("field", FIELD_KS)],
        "table": [_presets("table", TABLE_KS)],
        "orderings": _orderings(ORDERINGS[:2]),
        "threads": [
            Grid([tool], [graph], [k], seeds, {"threads": count, "alone": True})
            for graph, k in product(THREADED, (2, 64))
            for tool, seeds in (("eco", 1), ("fast", 3), (KAMINPAR, 3))
            for count in ((1, 2) if tool == KAMINPAR else (1, 2, 16))
        ],
        "published": [
            _evolution(TABLE_SAMPLE, (8, 64), 2, 6.0),
            _evolution(TABLE_SAMPLE, [64], 2, 6.0, min_block_size=LEVEL_BLOCKS),
        ],
        "evolution": _rivals(list(zip(members("field"), cycle([k] for k in FIELD_KS)))),
        "ranks": _ranks(["NY"], [64], cores),
        "peers": [Grid(SLOW_PEERS, ["field"], FIELD_KS), Grid(SLOW_PEERS, ["table"], TABLE_KS)],
    }


PAGE = page(provenance.cores())
_ALL_TOOLS = (*PRESETS, "metis", "scotch", "mtkahypar", "kahip-fast", "kahip-strong")
SUITES = {
    "quick": [Grid((*PRESETS, "metis"), ["mesh2d-5000", "mesh3d-3000", "powerlaw-1000"], TABLE_KS)],
    "peers": [
        Grid(_ALL_TOOLS, graphs, ks, seeds=3, once=["scotch", "kahip-strong"])
        for graphs, ks in ((["table"], TABLE_KS), (["field"], FIELD_KS))
    ],
    "tables": [
        _evolution(["table"], PAPER_KS, 2, 30.0),
        _evolution(["table"], LARGE_KS, 2, 30.0, min_block_size=LEVEL_BLOCKS),
    ],
    "evolution": _rivals([("field", FIELD_KS)]),
    "ranks": _ranks(LARGE, LARGE_KS, provenance.cores()),
    # One sequential run is the unit of time in the convergence plots.
    "paper": [
        Grid(["paper"], ["table"], PAPER_KS),
        Grid(ALGORITHMS, ["table"], PAPER_KS, 1, {"preset": "paper", "ranks": 2, "time_limit": 10.0}),
    ],
    "scale": [
        Grid(
            ["fast", "eco", "metis"],
            [f"mesh{axes}d-1e{power}" for power in (5, 6, 7)],
            (2, 64),
            1,
            {"alone": True},
        )
        for axes in (2, 3)
    ],
    "ordering": _orderings(ORDERINGS),
    "ablation": [Grid([ABLATION], ["table"], TABLE_KS, fields={"preset": "eco"})],
}


def varied(grid: Grid, **choices: Any) -> Grid:
    """With the choices that are not None. Only a grid that has a preset, ranks or a limit gets another."""
    given = {name: value for name, value in choices.items() if value is not None}
    own = {name: given.pop(name) for name in ("tools", "graphs", "ks", "seeds") if name in given}
    fields = {name: value for name, value in given.items() if name in (*grid.fields, "imbalance", "threads")}
    return replace(grid, **own, fields=grid.fields | fields)
