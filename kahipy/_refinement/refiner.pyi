from collections.abc import Callable, Sequence

from kahipy._coarsening.level import Step
from kahipy._core.separator import Separator
from kahipy._core.workspace import Workspace

class Refiner(Step):
    successor: Refiner | None
    def __call__(self, separator: Separator) -> None: ...

def build_refiners(builds: Sequence[Callable[[Workspace], Step]], workspace: Workspace) -> Refiner: ...
