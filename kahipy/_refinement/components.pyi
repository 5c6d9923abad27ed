from kahipy._core.workspace import Workspace
from kahipy._refinement.refiner import Refiner

class ComponentRefiner(Refiner):
    def __init__(self, workspace: Workspace, allowance: int = 0) -> None: ...
