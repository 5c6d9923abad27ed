from kahipy._core.workspace import Workspace
from kahipy._refinement.pairwise import PairRefiner

class PairFM(PairRefiner):
    def __init__(
        self, workspace: Workspace, rounds: int, patience: int, batch: int | None = None
    ) -> None: ...
