from kahipy._core.workspace import Workspace
from kahipy._refinement.balancing import Balancing

class ComponentRefiner(Balancing):
    allowance: int
    def __init__(self, workspace: Workspace, allowance: int = 0) -> None: ...
