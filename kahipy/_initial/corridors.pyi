from collections.abc import Callable
from typing import final

from kahipy._coarsening.level import Step
from kahipy._core.workspace import Workspace
from kahipy._initial.initial import Initial

@final
class Corridors(Initial):
    def __init__(
        self, workspace: Workspace, build: Callable[[Workspace], Step], dependence: float
    ) -> None: ...
