"""The cases of each suite. Tools alternate within a graph, so that a slow spell of the machine hits all."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from benchmarks.cases import (
    ABLATION,
    ALGORITHMS,
    GORD,
    IMPORTS,
    KAFFPA,
    KAHIP,
    KAHIP_ORDERING,
    LARGE_KS,
    LEVEL_BLOCKS,
    NDMETIS,
    ORDERING_PRESETS,
    OUR_PARTITIONER,
    PEERS,
    STARTUP,
    Case,
)
from benchmarks.graphs import TINY, generated
from instances.manifest import manifest, members

Names = Sequence[str]
Ks = Sequence[int]

# KaHIP orders only graphs of up to SMALL_NODES, and two threads those of at least LARGE_NODES.
SMALL_NODES, LARGE_NODES = 5000, 50_000


def peers(
    graphs: Names, ks: Ks, tools: Names, imbalance: float, seeds: int, peer_seeds: int, kahip_seeds: int
) -> list[Case]:
    counts = {
        tool: kahip_seeds if tool in KAHIP else peer_seeds if tool in PEERS else seeds for tool in tools
    }
    return [
        Case(tool, graph, k, seed, imbalance)
        for graph, k, seed, tool in product(graphs, ks, range(max(counts.values())), tools)
        if seed < counts[tool]
    ]


def cuts(graphs: Names, ks: Ks, seeds: int) -> list[Case]:
    tools = (OUR_PARTITIONER, KAFFPA)
    return [Case(tool, graph, k, seed) for graph, k, seed, tool in product(graphs, ks, range(seeds), tools)]


def threads(graphs: Names, ks: Ks, seeds: int) -> list[Case]:
    return [
        Case("strong", graph, k, seed, threads=count)
        for graph, k, seed, count in product(graphs, ks, range(seeds), (1, 2))
    ]


def ablation(graphs: Names, ks: Ks, preset: str, seeds: int) -> list[Case]:
    """The whole preset, which the peers' suite runs too, and the preset without each refiner in turn."""
    from benchmarks.tools.ablation import refiner_names

    cases = []
    for graph, k, seed in product(graphs, ks, range(seeds)):
        cases.append(Case(preset, graph, k, seed))
        cases += [
            Case(ABLATION, graph, k, seed, preset=preset, without=name) for name in refiner_names(preset)
        ]
    return cases


def startup(repetitions: int) -> list[Case]:
    return [Case(tool, TINY, 2, seed) for seed, tool in product(range(repetitions), (IMPORTS, STARTUP))]


def advevo(graphs: Names, ks: Ks, ranks: int, seconds: float, repetitions: int, preset: str) -> list[Case]:
    """The runs that the next three suites vary. Equal cases are run once, whichever suite asks first."""
    return [
        Case("advevo", graph, k, seed, preset=preset, ranks=ranks, time_limit=seconds)
        for graph, k, seed in product(graphs, ks, range(repetitions))
    ]


def paper(base: list[Case]) -> list[Case]:
    """The four algorithms, after one sequential run whose time is the unit of the convergence plots."""
    return [
        each
        for case in base
        for each in (
            Case(case.preset, case.graph, case.k, case.seed),
            *(replace(case, tool=tool) for tool in ALGORITHMS),
        )
    ]


def evolution(base: list[Case], scaling_graphs: Names) -> list[Case]:
    cases = []
    for case in base:
        cases += [case, replace(case, tool="advreps")]
        if case.graph in scaling_graphs:
            cases += [replace(case, ranks=1), replace(case, ranks=1, copies=case.ranks)]
    return cases


def tables(base: list[Case]) -> list[Case]:
    return base + [replace(case, min_block_size=LEVEL_BLOCKS) for case in base if case.k in LARGE_KS]


def ordering(graphs: Names, seeds: int) -> list[Case]:
    """Strong leaves out the tuning set, which would double the time of the suite."""
    cases = []
    for graph, seed in product(graphs, range(seeds)):
        tools = [NDMETIS, *ORDERING_PRESETS, GORD]
        if graph in members("tuning"):
            tools.remove("order-strong")
        nodes = _known_nodes(graph)
        if nodes and nodes <= SMALL_NODES:
            tools.append(KAHIP_ORDERING)
        cases += [Case(tool, graph, 2, seed) for tool in tools]
        if not nodes or nodes >= LARGE_NODES:
            cases.append(Case("order-eco", graph, 2, seed, threads=2))
    return cases


def _known_nodes(graph: str) -> int | None:
    if recipe := generated(graph):
        return recipe[1]
    return manifest()[graph].nodes if graph in manifest() else None
