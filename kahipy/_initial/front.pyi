from typing import final

from kahipy._core.workspace import Workspace
from kahipy._initial.initial import Initial

@final
class Front(Initial):
    bound: int
    def __init__(self, workspace: Workspace, sweeps: int = 2) -> None: ...
