from typing import ClassVar

from kahipy._core.separator import Separator
from kahipy._core.workspace import Workspace

class Refiner:
    reach: ClassVar[int]
    successor: Refiner | None
    def __init__(self, workspace: Workspace) -> None: ...
    def __call__(self, separator: Separator) -> None: ...
