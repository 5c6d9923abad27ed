from typing import final

from kahipy._core.workspace import Workspace
from kahipy._refinement.growth import Growth

@final
class KwayFM(Growth):
    def __init__(self, workspace: Workspace, rounds: int, patience: int) -> None: ...
