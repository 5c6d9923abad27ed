from typing import final

from kahipy._core.workspace import Workspace
from kahipy._multilevel.cycle import Cycle
from kahipy._refinement.refiner import Refiner

@final
class GroupSearch(Refiner):
    allowance: int
    def __init__(
        self, workspace: Workspace, cycle: Cycle, polish: Refiner, smallest: int, largest: int
    ) -> None: ...
