"""What a preset says: which starts and moves a search has, and how much work it gets."""

from typing import Literal, NamedTuple

from kahipy._core.csr import Csr
from kahipy._multilevel.config import Build, CycleConfig, Refiners
from kahipy._search.problem import Kind, Problem

# A graph's size is its arcs plus six per node. One plain cycle takes about this much work per unit.
_CYCLE_WORK = 12
# Smaller graphs get the work of this size; beyond the large one, work grows with the root of the size.
_SMALL_GRAPH = 3_000
_LARGE_GRAPH = 2_000_000
# Between these, work grows with the number of blocks.
_FEW_BLOCKS = 8
_MANY_BLOCKS = 64
_CONSTRAINED_EFFORT = 1.25  # starts take more work to keep constraints, which moves should not pay for

# What a start or a move works on. How the starts of a view do on a graph tells how much its moves are worth.
View = Literal["graph", "hypergraph", "components", "front"]


class Start(NamedTuple):
    cycle: CycleConfig
    view: View = "graph"
    finishers: Refiners = ()  # after the cycle, unless its result is hopeless
    fills_blocks: bool = False  # even its first try aims at full blocks, not equal ones
    kind: Kind = "any"  # not worth a try on other graphs
    unless: Kind | None = None  # nor on these
    most_edges: int = 2**31  # left out on a larger graph, where it would take too much memory
    # Nor is it tried after others, unless the lightest of those cuts a share of the weight between these.
    thinnest: float = 0
    thickest: float = 1
    tolerance: float = 1.6  # or if the earlier starts of its view are over this many times as heavy as that


class Move(NamedTuple):
    build: Build | None  # a step that goes by its allowance. None: the other moves, on an overlay.
    then: Refiners = ()
    share: float = 1  # of the work, relative to other moves, while nothing is known of their yield
    length: float = 1  # of its allowance, relative to other moves
    view: View | None = None
    # A result that is no better is combined with the original, and the next run is longer.
    wanders: bool = False
    is_local: bool = False  # it changes a few blocks, so its gains on different islands add up
    kind: Kind = "any"  # these two as in Start
    most_edges: int = 2**31
    thinnest: float = 0  # it gets no work while the separator holds a smaller share of the nodes


class SearchConfig(NamedTuple):
    """Efforts count plain cycles. With moves, the starts found lineages that race."""

    starts: tuple[Start, ...]
    finishers: Refiners  # after each combination and before a lineage's first move, on the finest level
    combination: CycleConfig  # the cycle that improves one parent, or combines two
    cycles: int = 0  # iterated cycles after the starts
    moves: tuple[Move, ...] = ()
    first_rung: float = 4  # the effort after which lineages are first compared
    effort: float = 0
    large_graph: float = _LARGE_GRAPH  # the size beyond which the budget grows with the root
    is_published: bool = False  # nothing but the paper's algorithm: no exact solver, crossover or full blocks

    def budget(self, problem: Problem) -> float:
        effort = self.effort * problem.extra_effort * (_CONSTRAINED_EFFORT if problem.is_constrained else 1)
        return effort * cycle_work(problem, self.large_graph)


class Preset(NamedTuple):
    two_way: SearchConfig
    k_way: SearchConfig
    quick: "Preset | None" = None  # for a first answer; None when this preset is quick itself

    def config(self, k: int) -> SearchConfig:
        return self.two_way if k <= 2 else self.k_way


def size_of(graph: Csr) -> int:
    return max(2 * graph.m + 6 * graph.n, _SMALL_GRAPH)


def cycle_work(problem: Problem, large_graph: float = _LARGE_GRAPH) -> float:
    """The unit of `SearchConfig.effort`."""
    size = size_of(problem.reduced) * min(1, (large_graph / size_of(problem.reduced)) ** 0.5)
    blocks = min(max(problem.blocks, _FEW_BLOCKS), _MANY_BLOCKS)
    return float(_CYCLE_WORK * size * (blocks / _FEW_BLOCKS) ** 0.5)
