"""The ways to improve a finished separator. Each takes an allowance of work."""

from kahipy._coarsening.level import Level
from kahipy._core.workspace import Workspace
from kahipy._multilevel.config import CycleConfig, Refiners, build_cycle, build_refiners
from kahipy._refinement.annealing import Annealing
from kahipy._refinement.components import ComponentRefiner
from kahipy._refinement.flow.cores import CoreCut
from kahipy._refinement.hub_exchange import HubExchange
from kahipy._search.groups import GroupSearch


class Anneal:
    """The result may be worse than the separator that it began with."""

    def __init__(self, workspace: Workspace, k: int, heat: float, then: Refiners) -> None:
        self._annealing = Annealing(workspace, sweeps=0, heat=heat, wanders=True)
        self._annealing.successor = build_refiners(then, workspace)

    def __call__(self, level: Level, allowance: int) -> None:
        self._annealing.allowance = allowance
        self._annealing(level.separator)


class Regroup:
    def __init__(
        self,
        workspace: Workspace,
        k: int,
        cycle: CycleConfig,
        polish: Refiners,
        sizes: tuple[int, int],
    ) -> None:
        solver = build_cycle(cycle, workspace, sizes[1])
        smallest, largest = (min(size, k) for size in sizes)
        self._search = GroupSearch(workspace, solver, build_refiners(polish, workspace), smallest, largest)

    def __call__(self, level: Level, allowance: int) -> None:
        self._search.allowance = allowance
        self._search(level.separator)


class _OnComponents:
    refiner: type[ComponentRefiner]

    def __init__(self, workspace: Workspace, k: int) -> None:
        self._refiner = self.refiner(workspace)

    def __call__(self, level: Level, allowance: int) -> None:
        self._refiner.allowance = allowance
        self._refiner(level.separator)


class ExchangeHubs(_OnComponents):
    refiner = HubExchange


class CutCores(_OnComponents):
    refiner = CoreCut
