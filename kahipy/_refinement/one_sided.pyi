from typing import final

from kahipy._core.workspace import Workspace
from kahipy._refinement.refiner import Refiner

@final
class OneSidedAnnealing(Refiner):
    def __init__(self, workspace: Workspace, heat: float) -> None: ...
