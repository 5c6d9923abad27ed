"""The ordering presets: how separators are found, and what competes with them."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kahipy._initial.front import Front
from kahipy._multilevel.config import ALL_NODES, CycleConfig, on_dual
from kahipy._ordering.elimination import Objective
from kahipy._ordering.greedy import Rule
from kahipy._ordering.refiners import RatioFM, Tethered
from kahipy._ordering.starts import Evenly
from kahipy._refinement.balancing import Balancing
from kahipy._refinement.flow.search import FlowSearch
from kahipy._search.preset_names import social_aliases

# A graph has hubs if the mean square of its degrees is this many times the square of their mean.
HUB_SKEW = 8


class Price(NamedTuple):
    """Of imbalance; see refiners.pxd."""

    product: float
    minimum: float


class Method(NamedTuple):
    cycle: CycleConfig
    start_imbalance: float  # of the edge bisection that the separator starts from


class Revision(NamedTuple):
    """Reorder the top of a finished domain greedily, and keep that if it is better."""

    share: float  # subtrees with up to this share of the domain's weight stay as they are
    rule: Rule
    most_nodes: int = ALL_NODES  # larger domains are left alone
    period: int = 1  # only at depths that are multiples of this


class OrderingPreset(NamedTuple):
    objective: Objective
    reductions: tuple[int, ...]
    methods: tuple[Method, ...]  # the tries take them in turn
    price: Price  # for the choice among the tries
    leaf_nodes: int
    leaf_rules: tuple[Rule, ...]  # a leaf keeps the best of these
    revisions: tuple[Revision, ...]
    leaf_share: float = 0  # of the graph's nodes, if that is more than `leaf_nodes`
    hub_methods: tuple[Method, ...] = ()  # these go first on a graph with hubs
    rival_rules: tuple[Rule, ...] = ()  # these order the whole graph, and compete with the dissection
    patience: float = 120  # the work per arc that a revision or a rival may take
    # A loose bound, because the refiners put a price on imbalance.
    imbalance: float = 0.7
    # Separators to choose from: `top_tries` times the root of the domain's share, and at least `tries`.
    tries: int = 1
    top_tries: int = 1
    # Revisions may make a domain `stretch` times as tall, plus `loan` times the separators above it.
    stretch: float = 1.15
    loan: float = 0.05
    # Polishing: a sweep starts with subtrees of `polished_nodes`, and halves their size from round to
    # round. A round may dissect `effort` times the nodes of the graph.
    sweeps: int = 0
    polished_nodes: int = ALL_NODES
    effort: float = 1

    def suited_to(self, degrees: NDArray[np.int64]) -> "OrderingPreset":
        """Among hubs, lenient cycles only peel small pieces off, and the tree grows tall."""
        if not self.hub_methods or np.square(degrees, dtype=float).sum() * len(degrees) <= (
            HUB_SKEW * float(degrees.sum()) ** 2
        ):
            return self
        return self._replace(methods=self.hub_methods + self.methods, price=self.price._replace(minimum=0.5))


_BALANCE = partial(Balancing, fills=False)
_FLOW = partial(
    Tethered,
    build=partial(FlowSearch, rounds=1, oversize=1, layers=3, piercings=3),
    slack=0.05,
    thickest=0.05,
)


def _plain(price: Price) -> CycleConfig:
    refiners = (_BALANCE, partial(RatioFM, passes=8, patience=300, price=price))
    return CycleConfig(refiners=refiners, coarsest_nodes=30, initial_tries=2)


def _with_flows(price: Price) -> CycleConfig:
    return CycleConfig(refiners=(*_plain(price).refiners, _FLOW), coarsest_nodes=60, initial_tries=3)


def _late_cover(price: Price) -> CycleConfig:
    return _plain(price)._replace(coarsest_nodes=60, initial_tries=3, cover_share=0.25)


def _front(price: Price) -> CycleConfig:
    """The front of a breadth-first search. On a regular grid it runs diagonally, which edge cuts never do."""
    start = partial(Evenly, build=Front)
    return CycleConfig(refiners=_plain(price).refiners, coarsest_nodes=ALL_NODES, initial=start)


def _hypergraph(price: Price) -> CycleConfig:
    """Its coarse separators are not thick, so it finds the bridges of a road network."""
    start = on_dual(30, growing_tries=2)
    return _front(price)._replace(initial=start)


_LENIENT = Price(0.7, 0)
_MIDDLING = Price(0.5, 0.3)
FILL_FAST = OrderingPreset(
    Objective.FILL,
    reductions=(1, 0, 4),
    methods=(
        Method(_plain(_LENIENT), 0.2),
        Method(_front(_LENIENT), 0.1),
        Method(_late_cover(_LENIENT), 0.1),
        Method(_plain(_LENIENT), 0.4),
        Method(_with_flows(_LENIENT), 0.2),
    ),
    price=Price(1.5, 0),
    leaf_nodes=300,
    leaf_rules=(Rule.MEAN_FILL,),
    revisions=(Revision(1 / 16, Rule.MEAN_FILL, period=3),),
    rival_rules=(Rule.DAMPED_FILL,),
    top_tries=2,
)
FILL_ECO = FILL_FAST._replace(
    leaf_nodes=60,
    leaf_rules=(Rule.MEAN_FILL, Rule.DAMPED_FILL),
    revisions=(
        Revision(1 / 6, Rule.MEAN_FILL),
        Revision(1 / 24, Rule.DAMPED_FILL),
        Revision(1 / 128, Rule.MEAN_FILL, period=3),
        Revision(0, Rule.DAMPED_FILL, most_nodes=300),
    ),
    rival_rules=(Rule.DAMPED_FILL, Rule.DEGREE),
    hub_methods=(Method(_hypergraph(_MIDDLING), 0.2), Method(_plain(_MIDDLING), 0.1)),
    tries=3,
    top_tries=7,
)
_FILL_RULES = (Rule.DAMPED_FILL, Rule.MEAN_FILL, Rule.FILL, Rule.DEGREE)
FILL_STRONG = FILL_ECO._replace(
    methods=(*FILL_ECO.methods, Method(_hypergraph(_LENIENT), 0.2)),
    leaf_rules=_FILL_RULES,
    revisions=(
        Revision(1 / 4, Rule.MEAN_FILL),
        Revision(1 / 16, Rule.MEAN_FILL),
        Revision(1 / 64, Rule.DAMPED_FILL),
        Revision(1 / 256, Rule.MEAN_FILL, period=2),
        Revision(0, Rule.DAMPED_FILL, most_nodes=2000),
        Revision(1 / 8, Rule.FILL),
    ),
    rival_rules=_FILL_RULES,
    patience=1000,
    tries=6,
    top_tries=48,
    sweeps=1,
    polished_nodes=2000,
)

# The larger side alone decides a height. Reductions 0 and 4 would eliminate a path from end to end.
_STRICT = Price(0, 1)
HEIGHT_FAST = OrderingPreset(
    Objective.HEIGHT,
    reductions=(1,),
    methods=(
        Method(_plain(_STRICT), 0.1),
        Method(_hypergraph(_STRICT), 0.2),
        Method(_plain(_STRICT), 0.3),
        Method(_plain(Price(0, 0.7)), 0.2),
        Method(_front(_STRICT), 0.1),
        Method(_with_flows(_STRICT), 0.2),
    ),
    price=_STRICT,
    leaf_nodes=60,
    leaf_rules=(Rule.LOWEST,),
    revisions=(Revision(1 / 6, Rule.LOWEST), Revision(1 / 24, Rule.LOW)),
    top_tries=5,
)
HEIGHT_ECO = HEIGHT_FAST._replace(tries=3, top_tries=10, sweeps=1)
HEIGHT_STRONG = HEIGHT_ECO._replace(
    leaf_nodes=30, leaf_rules=(Rule.LOWEST, Rule.LOW), top_tries=20, sweeps=3, effort=2
)

SEARCH_FAST = HEIGHT_FAST._replace(
    objective=Objective.SEARCH_SPACE,
    methods=(
        Method(_plain(_MIDDLING), 0.2),
        Method(_hypergraph(_MIDDLING), 0.2),
        Method(_plain(_LENIENT), 0.4),
        Method(_front(_MIDDLING), 0.2),
        Method(_plain(_STRICT), 0.1),
        Method(_with_flows(_MIDDLING), 0.2),
    ),
    price=_MIDDLING,
    leaf_nodes=200,
    leaf_rules=(Rule.LOW,),
    revisions=(Revision(1 / 12, Rule.MEAN_FILL),),
    stretch=2,
)
SEARCH_ECO = SEARCH_FAST._replace(leaf_nodes=100, tries=3, top_tries=30)
SEARCH_STRONG = SEARCH_ECO._replace(leaf_nodes=60, leaf_rules=(Rule.LOW, Rule.DAMPED_FILL), sweeps=1)

_BY_OBJECTIVE = {
    "fill": {"fast": FILL_FAST, "eco": FILL_ECO, "strong": FILL_STRONG},
    "height": {"fast": HEIGHT_FAST, "eco": HEIGHT_ECO, "strong": HEIGHT_STRONG},
    "search_space": {"fast": SEARCH_FAST, "eco": SEARCH_ECO, "strong": SEARCH_STRONG},
}
PRESETS = {objective: presets | social_aliases(presets) for objective, presets in _BY_OBJECTIVE.items()}
