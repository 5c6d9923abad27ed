"""The presets. docs/algorithm.md explains them."""

import math
from functools import partial

from kahipy._coarsening.gpa import GlobalPaths
from kahipy._errors import ArgumentError
from kahipy._initial.hubs import HubsFirst
from kahipy._initial.initial import Undivided
from kahipy._multilevel.config import ALL_NODES, CycleConfig
from kahipy._refinement.annealing import Annealing
from kahipy._refinement.balancing import Balancing, Preprocessing
from kahipy._refinement.flow.cores import THICKEST, CoreCut
from kahipy._refinement.flow.search import FlowSearch
from kahipy._refinement.kway_fm import KwayFM
from kahipy._refinement.pair_fm import PairFM
from kahipy._search.config import Move, Preset, SearchConfig
from kahipy._search.interface import Breeding
from kahipy._search.moves import Anneal, CutCores, ExchangeHubs, Regroup
from kahipy._search.preset_names import social_aliases

# Refiners. Light blocks are filled on the finest level only, where a new block can be a single node.
_BALANCE = partial(Balancing, fills=False)
_FM = partial(KwayFM, rounds=8, patience=1000)
_FLOW = partial(FlowSearch, rounds=2, oversize=1, layers=8, piercings=20)
_BASIC = (_BALANCE, _FM)
_POLISH = (Balancing, _FLOW)

# Cycles. No one way to bisect wins on all graphs, so the presets draw from several.
_BISECTION = CycleConfig(_BASIC, coarsest_nodes=60, initial_tries=2, fork_share=0.1, fork_tries=3)
_PLAIN_BISECTION = _BISECTION._replace(initial_tries=3, fork_tries=1)
_CUT_BISECTION = _PLAIN_BISECTION._replace(cover_share=1)
_DEEP_BISECTION = _BISECTION._replace(coarsest_nodes=400, initial_tries=4)
# Degree ratings find cuts in stiffness matrices that heavy-edge matching hides.
_GPA_BISECTION = _PLAIN_BISECTION._replace(clustering=GlobalPaths, most_edges=1_000_000)
_HUBS = CycleConfig(_BASIC, coarsest_nodes=ALL_NODES, initial=HubsFirst, kind="hubs")
_CORE = _HUBS._replace(initial=Undivided, refiners=(CoreCut, *_BASIC), thickest=THICKEST)
# Bisecting by separators suits circuits and shells, and an edge partition suits plain meshes.
_DISSECTION = CycleConfig(
    _BASIC, coarsest_nodes=200_000, coarsest_nodes_per_block=200, bisection=_BISECTION, uneven_rate=0.3
)
_GPA_DISSECTION = _DISSECTION._replace(bisection=_GPA_BISECTION, most_edges=1_000_000)
_PARTITION = CycleConfig(
    (*_BASIC, partial(Annealing, sweeps=50, heat=0.03)),
    coarsest_nodes_per_block=30,
    cover_share=0.2,
    bisection=CycleConfig(initial_tries=3),
    uneven_rate=0.3,
)
# Chains shrink to a tiny graph with much the same cuts, on which many tries cost little.
_ROADS = CycleConfig(
    _BASIC,
    coarsest_nodes=2000,
    coarsest_nodes_per_block=20,
    cover_share=0.1,
    initial_tries=12,
    bisection=CycleConfig(coarsest_nodes=60, initial_tries=3, fork_share=0.1, fork_tries=4),
    uneven_rate=0.3,
    kind="chains",
)
_ITERATION = CycleConfig(
    (*_BASIC, partial(Annealing, sweeps=100, heat=0.03), _FLOW), coarsest_nodes_per_block=20
)

# For Regroup. A group is solved on its finest level, so its balancing fills light blocks at once.
_GROUP_POLISH = (*_POLISH, partial(Annealing, sweeps=300, heat=0.03))
_GROUP_DISSECTION = _DISSECTION._replace(refiners=(Balancing, _FM), bisection=_PLAIN_BISECTION)
_GROUP_GPA = _GROUP_DISSECTION._replace(bisection=_GPA_BISECTION)
_REGROUP_ROADS = partial(
    Regroup, cycle=_ROADS._replace(coarsest_nodes=1000), polish=_GROUP_POLISH, sizes=(2, 6)
)
_EXCHANGE = Move(ExchangeHubs, kind="hubs")


def _anneal(heat: float, length: float = 1, share: float = 1) -> Move:
    return Move(partial(Anneal, heat=heat, then=_POLISH), share, length, wanders=True)


def _bisecting(effort: float, core_edges: int, hub_effort: float = 0) -> SearchConfig:
    """Cuts around cores need a flow network of the whole graph, so they stop at `core_edges`."""
    core = _CORE._replace(most_edges=core_edges)
    cut_cores = Move(CutCores, length=3, kind="hubs", most_edges=core_edges)
    return SearchConfig(
        starts=(_BISECTION, _GPA_BISECTION, _CUT_BISECTION, _DEEP_BISECTION, _HUBS, core),
        finishers=_POLISH,
        combination=_ITERATION,
        moves=(cut_cores, _EXCHANGE, _anneal(heat=0.05, share=0.5)),
        mixing_shares=(1, 2),
        effort=effort,
        hub_effort=hub_effort,
        start_share=0.7,
        breeding=Breeding(mutation_rate=0.6, founding_share=0.3, races=True),
    )


# Shorter passes and a later fork keep a fast bisection near the time of METIS.
_HASTY = (_BALANCE, partial(KwayFM, rounds=4, patience=400))
_HASTY_BISECTION = _BISECTION._replace(refiners=_HASTY, initial_tries=3, fork_share=0.02)
_HASTY_STARTS = (
    _HASTY_BISECTION._replace(kind="hubless"),
    # With hubs, coarse separators say little about fine ones.
    _HASTY_BISECTION._replace(kind="hubs", cover_share=0.2, fork_share=0.1),
    _HUBS._replace(refiners=_HASTY),
)

FAST = Preset(
    two_way=SearchConfig(_HASTY_STARTS, (Balancing,), CycleConfig(_BASIC)),
    k_way=SearchConfig((_PARTITION, _HUBS), (Balancing,), CycleConfig(_BASIC, coarsest_nodes_per_block=20)),
)
STRONG = Preset(
    two_way=_bisecting(effort=75, core_edges=60_000_000),
    k_way=SearchConfig(
        starts=(_ROADS, _DISSECTION, _PARTITION, _HUBS, _GPA_DISSECTION),
        finishers=_POLISH,
        combination=_ITERATION,
        moves=(
            _EXCHANGE,
            Move(_REGROUP_ROADS, share=3, length=2, kind="chains"),
            _anneal(heat=0.03, length=3),
            Move(partial(Regroup, cycle=_PARTITION, polish=_GROUP_POLISH, sizes=(3, 7)), share=2),
            Move(partial(Regroup, cycle=_GROUP_DISSECTION, polish=_GROUP_POLISH, sizes=(2, 5)), share=2),
            # Sparse, irregular graphs must melt to change their shape; dense ones lose theirs if they do.
            _anneal(heat=0.25, length=2),
            Move(partial(Regroup, cycle=_GROUP_GPA, polish=_GROUP_POLISH, sizes=(2, 3))),
            _anneal(heat=0.008),
        ),
        effort=100,
        start_share=0.25,
        breeding=Breeding(mutation_rate=0.8, founding_share=0.3, races=True),
    ),
    quick=FAST,
)
ECO = Preset(
    two_way=_bisecting(effort=16, core_edges=1_000_000, hub_effort=40),
    k_way=STRONG.k_way._replace(starts=(_ROADS, _DISSECTION, _PARTITION, _HUBS), effort=18),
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
    bisection=CycleConfig(initial_tries=4),
)
_PAPER_RECIPE = SearchConfig(
    starts=(_PAPER_CYCLE,),
    finishers=(Balancing,),
    combination=_PAPER_CYCLE._replace(coarsest_nodes=0, coarsest_nodes_per_block=0),
    cycles=2,
    adaptive=False,
)
PAPER = Preset(_PAPER_RECIPE, _PAPER_RECIPE, quick=FAST)

_PLAIN = {"fast": FAST, "eco": ECO, "strong": STRONG}
_PRESETS = {**_PLAIN, "paper": PAPER, **social_aliases(_PLAIN)}
PRESET_NAMES = tuple(_PRESETS)


def preset_named(name: str) -> Preset:
    if name not in _PRESETS:
        raise ArgumentError(f"unknown preconfiguration {name!r}; choose from {', '.join(PRESET_NAMES)}")
    return _PRESETS[name]
