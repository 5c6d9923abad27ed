from kahipy._core.separator import Separator
from kahipy._core.workspace import Workspace
from kahipy._refinement.refiner import Refiner

class Repacking(Refiner):
    def __init__(self, workspace: Workspace, allowance: int = 0) -> None: ...
    def pack_components(self, separator: Separator, cut_costless: bool = False) -> bool: ...
