from typing import final

from kahipy._core.workspace import Workspace
from kahipy._refinement.refiner import Refiner

@final
class Annealing(Refiner):
    def __init__(self, workspace: Workspace, sweeps: float, heat: float, wanders: bool = False) -> None: ...
