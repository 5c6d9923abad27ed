from typing import final

from kahipy._core.workspace import Workspace
from kahipy._refinement.pairwise import PairRefiner

@final
class FlowSearch(PairRefiner):
    def __init__(
        self,
        workspace: Workspace,
        rounds: int,
        oversize: float,
        layers: float,
        piercings: int,
        thin_span: float = 0,
    ) -> None: ...
