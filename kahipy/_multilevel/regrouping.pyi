from collections.abc import Callable
from typing import final

from kahipy._coarsening.level import Step
from kahipy._core.workspace import Workspace
from kahipy._multilevel.config import CycleConfig

@final
class Regrouping(Step):
    def __init__(
        self,
        workspace: Workspace,
        config: CycleConfig,
        sizes: tuple[int, int],
        polish: tuple[Callable[[Workspace], Step], ...] = (),
    ) -> None: ...
