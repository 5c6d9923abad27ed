from kahipy._core.workspace import Workspace
from kahipy._refinement.refiner import Refiner

class Annealing(Refiner):
    heat: float
    allowance: int
    def __init__(self, workspace: Workspace, sweeps: float, heat: float) -> None: ...
