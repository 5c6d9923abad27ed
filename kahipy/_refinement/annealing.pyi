from typing import final

from kahipy._core.workspace import Workspace
from kahipy._refinement.refiner import Refiner

@final
class Annealing(Refiner):
    allowance: int
    def __init__(self, workspace: Workspace, sweeps: float, heat: float, wanders: bool = False) -> None: ...

@final
class Stage(Refiner):
    def __init__(self, whole: Annealing, end: float, workspace: Workspace, share: float) -> None: ...
