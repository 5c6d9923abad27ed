"""The ordering presets: how separators are found, and what competes with them."""

from functools import partial
from typing import NamedTuple

from kahipy._multilevel.config import ALL_NODES, CycleConfig
from kahipy._ordering.greedy import Rule
from kahipy._ordering.refiners import RatioFM, Tethered
from kahipy._refinement.balancing import Balancing
from kahipy._refinement.flow.search import FlowSearch
from kahipy._search.preset_names import social_aliases


class Method(NamedTuple):
    cycle: CycleConfig
    start_imbalance: float  # of the edge bisection that the separator starts from


class Revision(NamedTuple):
    """Reorder the top of a finished domain greedily, and keep that if the factor gets smaller."""

    share: float  # subtrees with up to this share of the domain's weight stay as they are
    rule: Rule
    most_nodes: int = ALL_NODES  # larger domains are left alone
    period: int = 1  # only at depths that are multiples of this


class OrderingPreset(NamedTuple):
    methods: tuple[Method, ...]  # the tries take them in turn
    leaf_rules: tuple[Rule, ...]  # a leaf keeps the best of these
    rival_rules: tuple[Rule, ...]  # these order the whole graph, and compete with the dissection
    revisions: tuple[Revision, ...]
    leaf_nodes: int
    # A loose bound, because the refiners put a price on imbalance.
    imbalance: float = 0.7
    # Separators to choose from: `top_tries` for a domain with more than `top_share` of the nodes.
    tries: int = 1
    top_tries: int = 1
    top_share: float = 0.1
    # The largest domains with at most `repeated_nodes` keep the best of `repeats` whole dissections.
    repeats: int = 1
    repeated_nodes: int = 0


_BALANCE = partial(Balancing, fills=False)
_FM = partial(RatioFM, passes=8, patience=300, price=0.7)
_FLOW = partial(Tethered, build=partial(FlowSearch, rounds=1, oversize=1, layers=3, piercings=3), slack=0.05)
_PLAIN = CycleConfig(refiners=(_BALANCE, _FM), coarsest_nodes=30, initial_tries=2)
_LATE_COVER = _PLAIN._replace(coarsest_nodes=60, initial_tries=3, cover_share=0.25)
_WITH_FLOWS = _LATE_COVER._replace(refiners=(_BALANCE, _FM, _FLOW), cover_share=0)
# The front of a breadth-first search. On a regular grid it runs diagonally, which edge cuts never do.
_FRONT = _PLAIN._replace(coarsest_nodes=ALL_NODES, initial_tries=1, cut_refiners=())

FAST = OrderingPreset(
    methods=(Method(_PLAIN, 0.2),),
    leaf_rules=(Rule.MEAN_FILL,),
    rival_rules=(Rule.DAMPED_FILL,),
    revisions=(Revision(1 / 16, Rule.MEAN_FILL, period=3),),
    leaf_nodes=200,
)
ECO = OrderingPreset(
    methods=(
        Method(_PLAIN, 0.2),
        Method(_LATE_COVER, 0.1),
        Method(_FRONT, 0.2),
        Method(_PLAIN, 0.4),
        Method(_WITH_FLOWS, 0.2),
    ),
    leaf_rules=(Rule.MEAN_FILL, Rule.DAMPED_FILL),
    rival_rules=(Rule.DAMPED_FILL, Rule.DEGREE),
    revisions=(
        Revision(1 / 6, Rule.MEAN_FILL),
        Revision(1 / 24, Rule.DAMPED_FILL),
        Revision(1 / 128, Rule.MEAN_FILL, period=3),
        Revision(0, Rule.DAMPED_FILL, most_nodes=500),
    ),
    leaf_nodes=60,
    tries=3,
    top_tries=10,
)
STRONG = ECO._replace(
    leaf_rules=tuple(reversed(Rule)),
    rival_rules=tuple(Rule),
    revisions=(
        Revision(1 / 4, Rule.MEAN_FILL),
        Revision(1 / 16, Rule.MEAN_FILL),
        Revision(1 / 64, Rule.DAMPED_FILL),
        Revision(1 / 256, Rule.MEAN_FILL, period=2),
        Revision(0, Rule.DAMPED_FILL, most_nodes=2000),
        Revision(1 / 8, Rule.FILL),
    ),
    tries=6,
    top_tries=32,
    top_share=0.03,
    repeats=4,
    repeated_nodes=1000,
)

PRESETS = {"fast": FAST, "eco": ECO, "strong": STRONG}
PRESETS |= social_aliases(PRESETS)
