from typing import final

from kahipy._core.csr import Csr
from kahipy._core.workspace import Workspace

@final
class TreeTop:
    def __init__(self, workspace: Workspace, graph: Csr) -> None: ...
