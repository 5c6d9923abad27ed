from collections.abc import Callable
from typing import final

from kahipy._coarsening.level import Step
from kahipy._core.workspace import Workspace

@final
class OnDual(Step):
    def __init__(
        self, workspace: Workspace, build: Callable[[Workspace], Step], most_vertices: int
    ) -> None: ...

@final
class Sprout(Step): ...
