from collections.abc import Callable
from typing import final

from kahipy._core.workspace import Workspace
from kahipy._refinement.refiner import Refiner

@final
class RatioFM(Refiner):
    def __init__(
        self, workspace: Workspace, passes: int, patience: int, price: tuple[float, float]
    ) -> None: ...

@final
class Tethered(Refiner):
    def __init__(
        self, workspace: Workspace, build: Callable[[Workspace], Refiner], slack: float, thickest: float
    ) -> None: ...
