from collections.abc import Callable
from typing import final

from kahipy._core.workspace import Workspace
from kahipy._initial.initial import Initial
from kahipy._multilevel.cycle import Cycle

@final
class RecursiveBisection(Initial):
    uneven_rate: float
    build_cycle: Callable[[Workspace], Cycle] | None
    def __init__(self, workspace: Workspace, cycle: Cycle) -> None: ...
    @property
    def cycle(self) -> Cycle: ...
