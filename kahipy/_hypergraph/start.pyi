from typing import final

from kahipy._coarsening.level import Level
from kahipy._core.dtypes import Labels
from kahipy._core.workspace import Workspace
from kahipy._initial.initial import Initial

@final
class HypergraphStart(Initial):
    def __init__(
        self,
        workspace: Workspace,
        vertices_per_block: float = 100,
        least_share: float = 0,
        split_tries: int = 3,
        growing_tries: int = 3,
        regrouping: float = 0,
        most_vertices: int = 3,
        window: int = 40,
    ) -> None: ...
    def improve(self, level: Level, other: Labels, allowance: int) -> None: ...
