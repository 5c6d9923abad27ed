"""What a preset says: which starts and moves a search has, and how much work it gets."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from kahipy._coarsening.level import Level
from kahipy._core.workspace import Workspace
from kahipy._multilevel.config import CycleConfig, Refiners
from kahipy._search.interface import Breeding
from kahipy._search.problem import Kind, Problem

# A graph's size is its arcs plus six per node. One plain cycle takes about this much work per unit.
_CYCLE_WORK = 12
# Smaller graphs get the work of this size; beyond the large one, work grows with the root of the size.
_SMALL_GRAPH = 3_000
_LARGE_GRAPH = 2_000_000
# Between these, work grows with the number of blocks.
_FEW_BLOCKS = 8
_MANY_BLOCKS = 64


class Mover(Protocol):
    def __call__(self, level: Level, allowance: int) -> None:
        """Try to improve the level's separator in about that much work."""


class Move(NamedTuple):
    build: Callable[[Workspace, int], Mover]  # from the workspace and k
    share: float = 1  # of the work, relative to other moves, while nothing is known of their yield
    length: float = 1  # of its allowance, relative to other moves
    # A result that is no better is combined with the original, and the next run is longer.
    wanders: bool = False
    kind: Kind = "any"  # these two as in CycleConfig
    most_edges: int = 2**31


class SearchConfig(NamedTuple):
    starts: tuple[CycleConfig, ...]
    finishers: Refiners  # after each start and combination, on the finest level
    combination: CycleConfig  # the cycle that improves one parent, or combines two
    cycles: int = 0  # iterated cycles after the starts
    moves: tuple[Move, ...] = ()
    mixing_shares: tuple[float, float] = (1, 1)  # as Move.share: combining with the elite, with a new start
    effort: float = 0  # the work of one run, in plain cycles, for up to _FEW_BLOCKS blocks
    hub_effort: float = 0  # the least effort on a graph with hubs, where starts vary far more
    start_share: float = 0  # the part of it that goes into starts
    breeding: Breeding = Breeding()
    adaptive: bool = True  # starts may aim at full blocks

    def budget(self, problem: Problem) -> float:
        return max(self.effort, self.hub_effort if "hubs" in problem.kinds else 0) * cycle_work(problem)


class Preset(NamedTuple):
    two_way: SearchConfig
    k_way: SearchConfig
    quick: "Preset | None" = None  # for a first answer; None when this preset is quick itself

    def config(self, k: int) -> SearchConfig:
        return self.two_way if k <= 2 else self.k_way


def cycle_work(problem: Problem) -> float:
    """The unit of `SearchConfig.effort`."""
    size = max(2 * problem.reduced.m + 6 * problem.reduced.n, _SMALL_GRAPH)
    size = size * min(1, (_LARGE_GRAPH / size) ** 0.5)
    blocks = min(max(problem.blocks, _FEW_BLOCKS), _MANY_BLOCKS)
    return float(_CYCLE_WORK * size * (blocks / _FEW_BLOCKS) ** 0.5)
