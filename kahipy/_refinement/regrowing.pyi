from typing import final

from kahipy._core.workspace import Workspace
from kahipy._refinement.refiner import Refiner

@final
class Regrowing(Refiner):
    def __init__(self, workspace: Workspace, heat: float = ..., wanders: bool = True) -> None: ...
