from kahipy._core.csr import Csr
from kahipy._core.workspace import Workspace

class TreeTop:
    def __init__(self, workspace: Workspace, graph: Csr) -> None: ...
