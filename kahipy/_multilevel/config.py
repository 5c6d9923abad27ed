"""A description of a multilevel cycle, and the kernels built from one."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby, pairwise
from typing import NamedTuple

from kahipy._coarsening.clustering import Clustering
from kahipy._coarsening.matching import Matching
from kahipy._core.workspace import Workspace
from kahipy._initial.cover import VertexCover
from kahipy._initial.initial import Growing, Initial
from kahipy._multilevel.bisection import RecursiveBisection
from kahipy._multilevel.cycle import Cycle
from kahipy._refinement.cut_fm import CutFM
from kahipy._refinement.refiner import Refiner
from kahipy._refinement.spread import Spread

Refiners = Sequence[Callable[[Workspace], Refiner]]

ALL_NODES = 2**31 - 1


def _cut_fm(workspace: Workspace) -> Refiner:
    return CutFM(workspace, rounds=4, patience=100)


class CycleConfig(NamedTuple):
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
    bisection: "CycleConfig | None" = None  # in place of `initial`, start with recursive bisection
    uneven_rate: float = 0


def _link(chain: Sequence[Refiner]) -> Refiner:
    for refiner, successor in pairwise(chain):
        refiner.successor = successor
    return chain[0]


def _build_chain(refiners: Refiners, workspace: Workspace) -> Refiner:
    return _link([build(workspace) for build in refiners] or [Refiner(workspace)])


def build_refiners(refiners: Refiners, workspace: Workspace) -> Refiner:
    """The first of a chain of refiners. With threads, each run of local ones is spread over them."""
    if workspace.threads == 1 or not refiners:
        return _build_chain(refiners, workspace)
    chain: list[Refiner] = []
    for is_local, run in groupby(refiners, lambda build: build(workspace).reach > 0):
        if is_local:
            chain.append(Spread(workspace, partial(_build_chain, tuple(run))))
        else:
            chain += [build(workspace) for build in run]
    return _link(chain)


def build_cycle(config: CycleConfig, workspace: Workspace, k: int) -> Cycle:
    cycle = Cycle(workspace)
    cycle.clustering = config.clustering(workspace)
    cycle.cut_refiner = build_refiners(config.cut_refiners, workspace)
    cycle.refiner = build_refiners(config.refiners, workspace)
    cycle.cover = VertexCover(workspace) if config.refiners else None
    cycle.coarsest_nodes = min(max(config.coarsest_nodes, config.coarsest_nodes_per_block * k), ALL_NODES)
    cycle.cover_share = config.cover_share
    cycle.initial_tries = config.initial_tries
    cycle.fork_share = config.fork_share
    cycle.fork_tries = config.fork_tries
    if config.bisection is not None:
        bisection = RecursiveBisection(workspace, build_cycle(config.bisection, workspace, 2))
        bisection.uneven_rate = config.uneven_rate
        bisection.build_cycle = partial(build_cycle, config.bisection, k=2)
        cycle.initial = bisection
    else:
        cycle.initial = config.initial(workspace)
    return cycle
