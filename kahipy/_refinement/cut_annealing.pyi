from typing import final

from kahipy._core.workspace import Workspace
from kahipy._refinement.refiner import Refiner

@final
class CutAnnealing(Refiner):
    def __init__(self, workspace: Workspace, sweeps: int, hot: float, cold: float) -> None: ...
