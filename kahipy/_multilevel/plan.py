"""A description of a multilevel cycle, and the kernels built from one."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from kahipy._coarsening.clustering import Clustering
from kahipy._coarsening.matching import Matching
from kahipy._core.workspace import Workspace
from kahipy._initial.cover import VertexCover
from kahipy._initial.cut_fm import CutFM
from kahipy._initial.initial import Growing, Initial
from kahipy._multilevel.bisection import RecursiveBisection
from kahipy._multilevel.cycle import Cycle
from kahipy._multilevel.problem import Kind
from kahipy._refinement.refiner import Refiner

Refiners = Sequence[Callable[[Workspace], Refiner]]

ALL_NODES = 2**31 - 1


def _cut_fm(workspace: Workspace) -> Refiner:
    return CutFM(workspace, rounds=4, patience=100)


class Plan(NamedTuple):
    """See cycle.pxd for the meaning of the sizes and tries."""

    refiners: Refiners = ()  # none: the cycle ends with an edge partition
    cut_refiners: Refiners = (_cut_fm,)
    clustering: Callable[[Workspace], Clustering] = Matching
    coarsest_nodes: int = 100
    coarsest_nodes_per_block: int = 0
    cover_share: float = 0
    initial_tries: int = 1
    fork_share: float = 0
    fork_tries: int = 1
    initial: Callable[[Workspace], Initial] = Growing
    bisection: "Plan | None" = None  # in place of `initial`, start with recursive bisection by that plan
    uneven_rate: float = 0
    most_edges: int = 2**31  # left out on a larger graph, where it would take too much memory
    kind: Kind = "any"  # not worth a try on other graphs
    thickest: float = 1  # nor where the earlier starts all cut more than this share of the weight


def build_refiners(refiners: Refiners, workspace: Workspace) -> Refiner:
    """The first of a chain of refiners."""
    chain = [build(workspace) for build in refiners] or [Refiner(workspace)]
    for refiner, successor in pairwise(chain):
        refiner.successor = successor
    return chain[0]


def build_cycle(plan: Plan, workspace: Workspace, k: int) -> Cycle:
    cycle = Cycle(workspace)
    cycle.clustering = plan.clustering(workspace)
    cycle.cut_refiner = build_refiners(plan.cut_refiners, workspace)
    cycle.refiner = build_refiners(plan.refiners, workspace)
    cycle.cover = VertexCover(workspace) if plan.refiners else None
    cycle.coarsest_nodes = min(max(plan.coarsest_nodes, plan.coarsest_nodes_per_block * k), ALL_NODES)
    cycle.cover_share = plan.cover_share
    cycle.initial_tries = plan.initial_tries
    cycle.fork_share = plan.fork_share
    cycle.fork_tries = plan.fork_tries
    if plan.bisection is not None:
        bisection = RecursiveBisection(workspace, build_cycle(plan.bisection, workspace, 2))
        bisection.uneven_rate = plan.uneven_rate
        cycle.initial = bisection
    else:
        cycle.initial = plan.initial(workspace)
    return cycle
