from typing import final

from kahipy._core.workspace import Workspace
from kahipy._refinement.refiner import Refiner

@final
class Enforcing(Refiner):
    def __init__(self, workspace: Workspace, insists: bool = False) -> None: ...
