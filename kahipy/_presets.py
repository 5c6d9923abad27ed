"""The presets: which cycles run, and how much work they get."""

from functools import partial

from kahipy._coarsening.gpa import GlobalPaths
from kahipy._errors import ArgumentError
from kahipy._multilevel.plan import ALL_NODES, Plan, Preset
from kahipy._refinement.annealing import Annealing
from kahipy._refinement.balancing import Balancing, Preprocessing
from kahipy._refinement.flow.search import FlowSearch
from kahipy._refinement.kway_fm import KwayFM
from kahipy._refinement.pair_fm import PairFM

_BALANCE = partial(Balancing, fills=False)
_FM = partial(KwayFM, rounds=4, patience=300)
_FLOW = partial(FlowSearch, rounds=2, oversize=1, layers=8, piercings=20)
_BISECTION = Plan(refiners=(_BALANCE, _FM), initial_tries=4)
_NODES = Plan(refiners=(_BALANCE, _FM), coarsest_nodes=ALL_NODES, bisection=_BISECTION)
_HUBS = Plan(refiners=(_BALANCE, _FM), coarsest_nodes=ALL_NODES, hubs_first=True)
_PAPER_REFINERS = (
    partial(Preprocessing, fills=False),
    partial(PairFM, rounds=10, patience=2000),
    partial(PairFM, rounds=10, patience=50, batch=20),
    partial(FlowSearch, rounds=10, oversize=1, layers=float("inf"), piercings=0),
)
_PAPER = Plan(
    refiners=_PAPER_REFINERS,
    clustering=GlobalPaths,
    coarsest_nodes=10_000,
    coarsest_nodes_per_block=30,
    bisection=Plan(initial_tries=4),
)

FAST = Preset((_NODES,), _BISECTION, (Balancing, _FM))
ECO = Preset((_NODES, _HUBS), _BISECTION, (Balancing, _FLOW, partial(Annealing, sweeps=1000, hot=0.5, cold=0.1)))
STRONG = ECO._replace(starts=(_NODES, _NODES, _HUBS), cycles=1)
PAPER = Preset((_PAPER,), _PAPER, (Balancing,), cycles=2)

_PRESETS = {"fast": FAST, "eco": ECO, "strong": STRONG, "paper": PAPER}
for _name in ("fast", "eco", "strong"):
    _PRESETS[f"{_name[0]}social"] = _PRESETS[f"{_name}social"] = _PRESETS[_name]
PRESET_NAMES = tuple(_PRESETS)


def preset_named(name: str) -> Preset:
    if name not in _PRESETS:
        raise ArgumentError(f"unknown preconfiguration {name!r}; choose from {', '.join(PRESET_NAMES)}")
    return _PRESETS[name]
