"""The presets. docs/algorithm.md explains them."""

import math
from functools import partial
from typing import Any

from kahipy._coarsening.gpa import GlobalPaths
from kahipy._errors import ArgumentError
from kahipy._initial.corridors import Corridors
from kahipy._initial.front import Front
from kahipy._initial.initial import Undivided
from kahipy._multilevel.config import ALL_NODES, Build, CycleConfig, Refiners, bisecting, on_dual
from kahipy._multilevel.cycle import Cycle
from kahipy._multilevel.regrouping import Regrouping
from kahipy._refinement.annealing import Annealing
from kahipy._refinement.balancing import Balancing, Preprocessing
from kahipy._refinement.flow.cores import THICKEST, CoreCut
from kahipy._refinement.flow.search import FlowSearch
from kahipy._refinement.kway_fm import KwayFM
from kahipy._refinement.one_sided import OneSidedAnnealing
from kahipy._refinement.packing import Repacking
from kahipy._refinement.pair_fm import PairFM
from kahipy._refinement.refiner import Refiner
from kahipy._refinement.regrowing import Regrowing
from kahipy._search.config import Move, Preset, SearchConfig, Start, View
from kahipy._search.preset_names import social_aliases

# On an irregular graph, a separator with less than this share of the weight follows natural cuts. Starts on
# the graph or its hubs do not find those.
_THICK = 0.008

# Refiners. Light blocks are filled on the finest level only, where a new block can be a single node.
_BALANCE = partial(Balancing, fills=False)
_FM = partial(KwayFM, rounds=8, patience=1000)
_FLOW = partial(FlowSearch, rounds=3, oversize=0.2, layers=4, piercings=20)
_WIDE_FLOW = partial(_FLOW, thin_span=1)  # the next natural cut may be many layers away
_BASIC = (_BALANCE, _FM)
_POLISH = (Balancing, _FLOW)
_WIDE_POLISH = (Balancing, _WIDE_FLOW)

# Cycles. No one way to bisect wins on all graphs, so the presets draw from several.
_BISECTION = CycleConfig(_BASIC, coarsest_nodes=60, initial_tries=2, fork_share=0.1, fork_tries=3)
_PLAIN_BISECTION = _BISECTION._replace(initial_tries=3, fork_tries=1)
_DEEP_BISECTION = _BISECTION._replace(coarsest_nodes=400, initial_tries=4)
# Degree ratings find cuts in stiffness matrices that heavy-edge matching hides.
_GPA_BISECTION = _PLAIN_BISECTION._replace(clustering=GlobalPaths)
_GPA_EDGES = 1_000_000
_UNEVEN = 0.3  # how often a split is not into halves
# Bisecting by separators suits circuits and shells, and an edge partition suits plain meshes.
_DISSECTION = CycleConfig(
    _BASIC, coarsest_nodes=200_000, coarsest_nodes_per_block=200, initial=bisecting(_BISECTION, _UNEVEN)
)
_PARTITION = CycleConfig(
    (*_BASIC, partial(Annealing, sweeps=50, heat=0.03)),
    coarsest_nodes_per_block=30,
    cover_share=0.2,
    initial=bisecting(CycleConfig(initial_tries=3), _UNEVEN),
)
_ITERATION = CycleConfig(
    (*_BASIC, partial(Annealing, sweeps=100, heat=0.03), _FLOW), coarsest_nodes_per_block=20
)


def _on_finest(initial: Build, refiners: Refiners = _BASIC) -> CycleConfig:
    return CycleConfig(refiners, coarsest_nodes=ALL_NODES, initial=initial)


def _on_dual(refiners: Refiners = _BASIC, **effort: Any) -> CycleConfig:
    return _on_finest(on_dual(**effort), refiners)


def _with_corridors(cycle: CycleConfig, *dependences: float) -> tuple[Start, ...]:
    """Which prices suit a graph is hard to foresee, and the wrong ones can cost several times the weight."""
    build = partial(Cycle, config=cycle)
    cycles = (
        _on_finest(partial(Corridors, build=build, dependence=each), (Refiner,)) for each in dependences
    )
    return tuple(Start(each, "hypergraph", kind="connected hubs") for each in cycles)


_HUBS = Start(_on_finest(partial(Undivided, cut=Repacking)), "components", kind="hubs")
_FRONT = Start(_on_finest(partial(Front, sweeps=3), (Refiner,)), "front", finishers=_BASIC)
_DUAL_BISECTION = Start(
    _on_dual(vertices_per_block=800, least_share=0.02, split_tries=6, most_vertices=1, window=16),
    "hypergraph",
)
_DUAL = Start(
    _on_dual(vertices_per_block=120, least_share=0.02, split_tries=2, regrouping=0.7),
    "hypergraph",
    kind="irregular",
)

# For Regrouping. A group is solved on its finest level, so its balancing fills light blocks at once.
_GROUP_POLISH = (*_POLISH, partial(Annealing, sweeps=300, heat=0.03))
_GROUP_DISSECTION = _DISSECTION._replace(
    refiners=(Balancing, _FM), initial=bisecting(_PLAIN_BISECTION, _UNEVEN)
)
_GROUP_DUAL = _on_dual(
    (Balancing, _FM), vertices_per_block=150, least_share=0.02, regrouping=0.3, most_vertices=2, window=20
)
_OVERLAY = Move(None, _WIDE_POLISH, share=1.5)
_ONE_SIDED = Move(
    partial(OneSidedAnnealing, heat=0.5), _BASIC, 40, 24, wanders=True, kind="free", thinnest=THICKEST
)
# These see a separator as the pieces that it leaves. Each suits one kind of constrained problem.
_PIECE_MOVES = (
    Move(partial(Regrowing, heat=1.5), share=10, length=6, wanders=True, kind="connected hubs"),
    Move(partial(Regrowing, heat=4), share=4, length=12, wanders=True, kind="connected hubs"),
    Move(Repacking, share=30, length=6, kind="small blocks"),
)


def _anneal(heat: float, length: float = 1, share: float = 1) -> Move:
    return Move(partial(Annealing, sweeps=0, heat=heat, wanders=True), _POLISH, share, length, wanders=True)


def _regroup(
    cycle: CycleConfig,
    sizes: tuple[int, int],
    share: float,
    view: View = "graph",
    polish: Refiners = _GROUP_POLISH,
) -> Move:
    return Move(
        partial(Regrouping, config=cycle, sizes=sizes, polish=polish), (), share, view=view, is_local=True
    )


def _bisecting(effort: float, core_edges: int) -> SearchConfig:
    """Cuts around cores need a flow network of the whole graph, so they stop at `core_edges`."""
    core = _on_finest(partial(Undivided, cut=CoreCut))
    return SearchConfig(
        starts=(
            *_with_corridors(_DUAL_BISECTION.cycle, 0, 0.3, 1),
            _DUAL_BISECTION,
            Start(_BISECTION),
            _FRONT._replace(unless="connected hubs"),
            Start(_GPA_BISECTION, kind="plain", most_edges=_GPA_EDGES),
            Start(_DEEP_BISECTION, unless="connected hubs", tolerance=1.1),
            _HUBS._replace(thinnest=_THICK / 2),
            Start(
                core,
                "components",
                kind="hubs",
                most_edges=core_edges,
                thinnest=_THICK / 2,
                thickest=THICKEST,
                tolerance=3,
            ),
        ),
        finishers=_WIDE_POLISH,
        combination=_ITERATION,
        moves=(
            Move(CoreCut, share=1.5, length=3, kind="hubs", most_edges=core_edges),
            Move(Repacking, share=2, length=0.5, kind="hubs"),
            _anneal(heat=0.05, share=0.5),
            _OVERLAY._replace(length=0.5),
            *_PIECE_MOVES,
            _ONE_SIDED,
        ),
        first_rung=0.5,
        effort=effort,
    )


# Shorter passes and a later fork keep a fast bisection near the time of METIS.
_HASTY = (_BALANCE, partial(KwayFM, rounds=4, patience=400))
_HASTY_BISECTION = _BISECTION._replace(refiners=_HASTY, initial_tries=3, fork_share=0.02)
_HASTY_DUAL = partial(_on_dual, _HASTY, least_share=0.02, growing_tries=2, most_vertices=1, window=10)
_HASTY_TWO_WAY = _HASTY_DUAL(vertices_per_block=400, least_share=0.01, split_tries=5)
_HASTY_K_WAY = _HASTY_DUAL(vertices_per_block=30, regrouping=0.7)
_HASTY_HUBS = _HUBS._replace(cycle=_HUBS.cycle._replace(refiners=_HASTY), thinnest=_THICK)

FAST = Preset(
    two_way=SearchConfig(
        starts=(
            Start(_HASTY_BISECTION, kind="plain"),
            Start(_on_finest(partial(Front, sweeps=2), (Refiner,)), "front", _HASTY, kind="plain"),
            Start(_HASTY_TWO_WAY, "hypergraph", kind="irregular"),
            *_with_corridors(_HASTY_TWO_WAY, 0, 1),
            # With hubs, coarse separators say little about fine ones.
            Start(_HASTY_BISECTION._replace(cover_share=0.2), kind="hubs", thinnest=_THICK),
        ),
        finishers=(Balancing,),
        combination=CycleConfig(_BASIC),
    ),
    k_way=SearchConfig(
        starts=(
            Start(_PARTITION, kind="plain"),
            Start(_HASTY_K_WAY, "hypergraph", kind="irregular"),
            *_with_corridors(_HASTY_K_WAY, 0, 1),
            Start(_PARTITION, fills_blocks=True, kind="irregular", unless="hubs", thinnest=4 * _THICK),
            _HASTY_HUBS,
        ),
        finishers=(Balancing,),
        combination=CycleConfig(_BASIC, coarsest_nodes_per_block=20),
    ),
)
STRONG = Preset(
    two_way=_bisecting(effort=75, core_edges=60_000_000),
    k_way=SearchConfig(
        starts=(
            _DUAL,
            *_with_corridors(_DUAL.cycle, 0.15, 0.7),
            *_with_corridors(_HASTY_K_WAY, 0),
            Start(_DISSECTION, unless="connected hubs", thinnest=_THICK),
            Start(
                _HASTY_DUAL(vertices_per_block=30),
                "hypergraph",
                fills_blocks=True,
                kind="plain",
            ),
            Start(_PARTITION, fills_blocks=True, kind="plain"),
            Start(_PARTITION, fills_blocks=True, kind="irregular", unless="hubs", thinnest=_THICK),
            _HUBS._replace(thinnest=_THICK),
        ),
        finishers=_WIDE_POLISH,
        combination=_ITERATION,
        moves=(
            Move(Repacking, share=3.5, length=0.5, kind="hubs"),
            _regroup(_GROUP_DUAL, (2, 5), 3, "hypergraph", _WIDE_POLISH)._replace(kind="irregular"),
            _anneal(heat=0.03, length=6, share=3),
            _regroup(_PARTITION, (3, 7), 2)._replace(thinnest=_THICK),
            _regroup(_GROUP_DISSECTION, (2, 5), 2)._replace(thinnest=_THICK),
            # Sparse, irregular graphs must melt to change their shape; dense ones lose theirs if they do.
            _anneal(heat=0.25, length=2),
            _OVERLAY,
            *_PIECE_MOVES,
        ),
        effort=150,
        large_graph=500_000,
    ),
    quick=FAST,
)
ECO = Preset(
    _bisecting(effort=20, core_edges=1_000_000)._replace(large_graph=150_000),
    STRONG.k_way._replace(effort=32, large_graph=100_000),
    quick=FAST,
)

# The published algorithm, with the values that KaHIP's strong configuration uses.
_PAPER_CYCLE = CycleConfig(
    refiners=(
        partial(Preprocessing, fills=False),
        partial(PairFM, rounds=10, patience=2000),
        partial(PairFM, rounds=10, patience=50, batch=20),
        partial(FlowSearch, rounds=10, oversize=1, layers=math.inf, piercings=0),
    ),
    clustering=GlobalPaths,
    coarsest_nodes=10_000,
    coarsest_nodes_per_block=30,
    initial_tries=4,
    initial=bisecting(CycleConfig(initial_tries=4)),
)
_PAPER_SEARCH = SearchConfig(
    starts=(Start(_PAPER_CYCLE),),
    finishers=(Balancing,),
    combination=_PAPER_CYCLE._replace(coarsest_nodes=0, coarsest_nodes_per_block=0),
    cycles=2,
    is_published=True,
)
PAPER = Preset(_PAPER_SEARCH, _PAPER_SEARCH, quick=FAST)

_PLAIN = {"fast": FAST, "eco": ECO, "strong": STRONG}
_PRESETS = {**_PLAIN, "paper": PAPER, **social_aliases(_PLAIN)}
PRESET_NAMES = tuple(_PRESETS)


def preset_named(name: str) -> Preset:
    if name not in _PRESETS:
        raise ArgumentError(f"unknown preconfiguration {name!r}; choose from {', '.join(PRESET_NAMES)}")
    return _PRESETS[name]
