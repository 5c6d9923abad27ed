from kahipy._core.separator import Separator
from kahipy._core.workspace import Workspace
from kahipy._refinement.refiner import Refiner

def cut_costs(partition: Separator) -> tuple[int, int]: ...

class CutFM(Refiner):
    def __init__(self, workspace: Workspace, rounds: int, patience: int, strict: bool = False) -> None: ...
