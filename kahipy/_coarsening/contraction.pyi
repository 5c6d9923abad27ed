from typing import final

from kahipy._coarsening.level import Level
from kahipy._core.csr import Csr
from kahipy._core.workspace import Workspace

@final
class Contraction:
    def __init__(self, workspace: Workspace) -> None: ...

def write_chunk(workspace: Workspace, level: Level, first: int, last: int, rows: Csr) -> None: ...
def copy_chunk(rows: Csr, coarse: Csr, first: int, last: int, offset: int) -> None: ...
