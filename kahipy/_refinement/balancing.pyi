from kahipy._core.workspace import Workspace
from kahipy._refinement.paths import PathShifting

class Balancing(PathShifting):
    def __init__(self, workspace: Workspace, fills: bool = True) -> None: ...

class Preprocessing(Balancing): ...
