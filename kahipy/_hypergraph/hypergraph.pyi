from typing import Any, final

from numpy.typing import NDArray

from kahipy._coarsening.level import Level
from kahipy._core.dtypes import Labels
from kahipy._core.separator import Limits
from kahipy._core.workspace import Workspace

@final
class Hypergraph(Level):
    def __init__(self, limits: Limits) -> None: ...
    def arrays(self) -> tuple[NDArray[Any], ...]: ...
    def load(self, labels: Labels, workspace: Workspace) -> None: ...
    def costs_now(self) -> tuple[int, int, int]: ...
