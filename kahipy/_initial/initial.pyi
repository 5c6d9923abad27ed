from collections.abc import Callable
from typing import final

from kahipy._coarsening.level import Step
from kahipy._core.workspace import Workspace

class Initial(Step): ...

@final
class Growing(Initial): ...

@final
class Undivided(Initial):
    def __init__(self, workspace: Workspace, cut: Callable[[Workspace], Step]) -> None: ...
