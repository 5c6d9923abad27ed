from typing import final

from kahipy._core.workspace import Workspace
from kahipy._refinement.pairwise import PairRefiner

@final
class PairFM(PairRefiner):
    def __init__(
        self, workspace: Workspace, rounds: int, patience: int, batch: int | None = None
    ) -> None: ...
