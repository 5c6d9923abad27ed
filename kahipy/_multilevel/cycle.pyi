from typing import final

from kahipy._coarsening.level import Level, Step
from kahipy._core.workspace import Workspace
from kahipy._multilevel.config import CycleConfig

@final
class Cycle(Step):
    def __init__(self, workspace: Workspace, config: CycleConfig) -> None: ...
    @property
    def initial(self) -> Step: ...
    @property
    def abandoned(self) -> bool: ...
    def run(self, level: Level, from_scratch: bool) -> None: ...
