from typing import final

from kahipy._coarsening.level import Level, Step
from kahipy._core.workspace import Workspace
from kahipy._multilevel.config import CycleConfig

def new_part(workspace: Workspace, kind: type[Level], blocks: int) -> Level: ...

@final
class RecursiveBisection(Step):
    def __init__(
        self,
        workspace: Workspace,
        config: CycleConfig,
        tries: int = 1,
        uneven_rate: float = 0,
        heeds_fixed: bool = False,
    ) -> None: ...
