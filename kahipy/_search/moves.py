"""The ways to improve a finished separator. Each takes an allowance of work."""

from functools import partial

from kahipy._coarsening.level import Level
from kahipy._core.dtypes import Labels
from kahipy._core.separator import Separator
from kahipy._core.workspace import Workspace
from kahipy._hypergraph.start import HypergraphStart
from kahipy._multilevel.config import CycleConfig, Refiners, build_cycle, build_refiners
from kahipy._refinement.annealing import Annealing
from kahipy._refinement.components import ComponentRefiner
from kahipy._refinement.flow.cores import CoreCut
from kahipy._refinement.hub_exchange import HubExchange
from kahipy._refinement.spread import free_excerpts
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
        self._alone = self._search(workspace) if workspace.threads == 1 else None
        self._polish_gains: dict[int, float] = {}  # what each thread's search has learnt

    def __call__(self, level: Level, allowance: int, other: Labels) -> None:
        if self._alone:
            self._alone.improve(level.separator, allowance)
            return
        threads = max(min(self._most_threads, allowance // _LEAST_TASK), 1)
        # The threads' memory serves one move at a time. Kept, it would add up over all kinds of move.
        free_excerpts(self._workspace)
        with self._workspace.temporary_helpers(threads) as helpers:
            self._improve_with(helpers, level.separator, allowance)

    def _improve_with(self, helpers: list[Workspace], separator: Separator, allowance: int) -> None:
        workspace = self._workspace
        searches = [self._search(helper) for helper in helpers]
        for thread, search in enumerate(searches):
            search.polish_gain = self._polish_gains.get(thread, search.polish_gain)
        end, quota = workspace.work + allowance, max(allowance // (len(helpers) * _ROUNDS), _LEAST_TASK)
        while workspace.work < end and separator.costs()[2] and not workspace.poll():
            workspace.spread([partial(search.propose, separator, quota) for search in searches], helpers)
            for search in searches:
                for patch in search.patches:
                    apply_patch(separator, *patch)
        self._polish_gains.update(enumerate(search.polish_gain for search in searches))

    def _search(self, workspace: Workspace) -> GroupSearch:
        cycle = build_cycle(self._cycle, workspace, self._sizes[1]) if self._cycle else None
        return GroupSearch(workspace, cycle, build_refiners(self._polish, workspace), *self._sizes)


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
