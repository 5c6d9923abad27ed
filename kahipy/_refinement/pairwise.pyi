from kahipy._core.workspace import Workspace
from kahipy._refinement.refiner import Refiner

class PairRefiner(Refiner):
    def __init__(self, workspace: Workspace, rounds: int, tail: float = 0) -> None: ...
