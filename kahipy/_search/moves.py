"""The ways to improve a finished separator. Each takes an allowance of work."""

from functools import partial

from kahipy._coarsening.level import Level
from kahipy._core.dtypes import Labels
from kahipy._core.workspace import Workspace
from kahipy._hypergraph.start import HypergraphStart
from kahipy._multilevel.config import CycleConfig, Refiners, build_cycle, build_refiners
from kahipy._refinement.annealing import Annealing
from kahipy._refinement.components import ComponentRefiner
from kahipy._refinement.flow.cores import CoreCut
from kahipy._refinement.hub_exchange import HubExchange
from kahipy._search.groups import GroupSearch
from kahipy._search.patches import apply_patch

# A thread gets no less work than this, which is some ten times what it costs to hand it over.
_LEAST_TASK = 1_000_000
# Threads see each other's results this often in one move, if there is enough work.
_ROUNDS = 3


class Anneal:
    """The result may be worse than the separator that it began with."""

    def __init__(self, workspace: Workspace, k: int, heat: float, then: Refiners) -> None:
        self._annealing = Annealing(workspace, sweeps=0, heat=heat, wanders=True)
        self._annealing.successor = build_refiners(then, workspace)

    def __call__(self, level: Level, allowance: int, other: Labels) -> None:
        self._annealing.allowance = allowance
        self._annealing(level.separator)


class RecycleDual:
    """A cycle on the dual hypergraph that keeps both separators' cuts, and regroups on its coarsest level."""

    def __init__(self, workspace: Workspace, k: int, vertices_per_block: int, then: Refiners) -> None:
        self._cycle = HypergraphStart(workspace, vertices_per_block, growing_tries=2)
        self._then = build_refiners(then, workspace)

    def __call__(self, level: Level, allowance: int, other: Labels) -> None:
        self._cycle.improve(level, other, allowance)
        self._then(level.separator)


class _Helpers(list[Workspace]):
    """The workspaces of the threads that regroup, whichever move they serve."""


class Regroup:
    """Threads try groups of one separator at once. Results that fit are applied in a fixed order."""

    def __init__(
        self,
        workspace: Workspace,
        k: int,
        cycle: CycleConfig | None,
        polish: Refiners,
        sizes: tuple[int, int],
    ) -> None:
        self._workspace = workspace
        self._cycle = cycle
        self._polish = polish
        self._sizes = min(sizes[0], k), min(sizes[1], k)
        # More groups than fit side by side would mostly collide.
        self._most_threads = min(workspace.threads, max(2, k // self._sizes[0]))
        self._searches: list[GroupSearch] = []
        self._helpers = workspace.shared(_Helpers) if workspace.threads > 1 else [workspace]

    def __call__(self, level: Level, allowance: int, other: Labels) -> None:
        workspace = self._workspace
        threads = max(min(self._most_threads, allowance // _LEAST_TASK), 1)
        searches = [self._search(thread) for thread in range(threads)]
        if workspace.threads == 1:
            searches[0].improve(level.separator, allowance)
            return
        end, quota = workspace.work + allowance, max(allowance // (threads * _ROUNDS), _LEAST_TASK)
        while workspace.work < end and level.separator.costs()[2] and not workspace.poll():
            tasks = [partial(search.propose, level.separator, quota) for search in searches]
            workspace.spread(tasks, self._helpers[:threads])
            for search in searches:
                for patch in search.patches:
                    apply_patch(level.separator, *patch)

    def _search(self, thread: int) -> GroupSearch:
        if thread == len(self._helpers):
            self._helpers.append(self._workspace.new_helper(self._workspace.capacity, self._workspace.blocks))
        if thread == len(self._searches):
            helper = self._helpers[thread]
            cycle = build_cycle(self._cycle, helper, self._sizes[1]) if self._cycle else None
            self._searches.append(
                GroupSearch(helper, cycle, build_refiners(self._polish, helper), *self._sizes)
            )
        return self._searches[thread]


class _OnComponents:
    refiner: type[ComponentRefiner]

    def __init__(self, workspace: Workspace, k: int) -> None:
        self._refiner = self.refiner(workspace)

    def __call__(self, level: Level, allowance: int, other: Labels) -> None:
        self._refiner.allowance = allowance
        self._refiner(level.separator)


class ExchangeHubs(_OnComponents):
    refiner = HubExchange


class CutCores(_OnComponents):
    refiner = CoreCut
