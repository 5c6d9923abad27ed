from kahipy._core.workspace import Workspace
from kahipy._refinement.paths import PathShifting
from kahipy._refinement.refiner import Refiner

class Balancing(PathShifting):
    def __init__(self, workspace: Workspace, fills: bool = True) -> None: ...

class Preprocessing(Refiner):
    def __init__(self, workspace: Workspace, fills: bool = True) -> None: ...
