"""Descriptions of multilevel cycles."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from kahipy._coarsening.clustering import Clustering
from kahipy._coarsening.level import Step
from kahipy._coarsening.matching import Matching
from kahipy._core.workspace import Workspace
from kahipy._hypergraph.coarsening import Coarsener
from kahipy._hypergraph.fm import NetFM
from kahipy._hypergraph.start import OnDual, Sprout
from kahipy._initial.initial import Growing
from kahipy._multilevel.bisection import RecursiveBisection
from kahipy._multilevel.cycle import Cycle
from kahipy._multilevel.regrouping import Regrouping
from kahipy._refinement.cut_fm import CutFM

Build = Callable[[Workspace], Step]
Refiners = tuple[Build, ...]

ALL_NODES = 2**31 - 1


class CycleConfig(NamedTuple):
    refiners: Refiners = ()  # on every level. None: the cycle ends with an edge partition.
    cut_refiners: Refiners = (partial(CutFM, rounds=4, patience=100),)  # for an edge partition
    clustering: Callable[[Workspace], Clustering] = Matching
    # Coarsening ends at the largest of these sizes, and with 0 when nothing can be contracted.
    coarsest_nodes: int = 100
    coarsest_nodes_per_block: int = 0
    coarsest_share: float = 0
    heaviest_cluster: float = 2  # times the mean on the coarsest level
    initial: Build = Growing
    initial_tries: int = 1
    # An edge partition is carried up to levels with this share of the nodes. Every other try of a fork
    # carries it up to the fork: where coarse separators are thick, the cut is the better guide.
    cover_share: float = 0
    # The first level with at most this share of the nodes is solved so many times.
    fork_share: float = 0
    fork_tries: int = 1
    regrouping: Build | None = None  # on the coarsest level, for that effort times the work so far
    regrouping_effort: float = 0


def bisecting(config: CycleConfig, uneven_rate: float = 0) -> Build:
    return partial(RecursiveBisection, config=config, uneven_rate=uneven_rate)


def on_dual(
    vertices_per_block: int,
    *,
    least_share: float = 0,
    split_tries: int = 1,
    growing_tries: int = 3,
    regrouping: float = 0,
    most_vertices: int = 3,
    window: int = 40,
) -> Build:
    """A cycle on the dual hypergraph of a graph."""
    dual = CycleConfig((NetFM,), (), partial(Coarsener, window=window), initial=Sprout)
    bisection = dual._replace(coarsest_nodes=50, heaviest_cluster=4, initial_tries=growing_tries)
    split = partial(RecursiveBisection, config=bisection, heeds_fixed=True)
    group = dual._replace(coarsest_nodes=ALL_NODES, initial=partial(split, uneven_rate=1))
    cycle = dual._replace(
        coarsest_nodes=3,
        coarsest_nodes_per_block=vertices_per_block,
        coarsest_share=least_share,
        heaviest_cluster=6,
        initial=partial(split, tries=split_tries),
        regrouping=partial(Regrouping, config=group, sizes=(2, 6)) if regrouping else None,
        regrouping_effort=regrouping,
    )
    return partial(OnDual, build=partial(Cycle, config=cycle), most_vertices=most_vertices)
