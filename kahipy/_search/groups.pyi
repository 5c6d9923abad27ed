from typing import final

from kahipy._core.dtypes import Labels, NodeIds
from kahipy._core.separator import Separator
from kahipy._core.workspace import Workspace
from kahipy._multilevel.cycle import Cycle
from kahipy._refinement.refiner import Refiner

@final
class Group:
    def __init__(self, workspace: Workspace) -> None: ...

@final
class GroupSearch:
    polish_gain: float
    def __init__(
        self, workspace: Workspace, cycle: Cycle | None, polish: Refiner, smallest: int, largest: int
    ) -> None: ...
    def improve(self, separator: Separator, allowance: int) -> None: ...
    def propose(self, separator: Separator, allowance: int) -> None: ...
    @property
    def patches(self) -> list[tuple[NodeIds, Labels]]: ...
