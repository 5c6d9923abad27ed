from typing import TypeVar

from kahipy._coarsening.level import Level
from kahipy._core.workspace import Workspace

_Level = TypeVar("_Level", bound=Level)

class Clustering:
    def __init__(self, workspace: Workspace) -> None: ...
    def __call__(self, level: _Level, max_weight: int) -> _Level: ...
