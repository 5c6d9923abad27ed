from collections.abc import Callable

from kahipy._core.workspace import Workspace
from kahipy._refinement.refiner import Refiner

class RatioFM(Refiner):
    def __init__(self, workspace: Workspace, passes: int, patience: int, price: float) -> None: ...

class Tethered(Refiner):
    def __init__(self, workspace: Workspace, build: Callable[[Workspace], Refiner], slack: float) -> None: ...
