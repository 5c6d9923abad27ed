from typing import final

from kahipy._coarsening.clustering import Clustering
from kahipy._coarsening.level import Level
from kahipy._core.workspace import Workspace
from kahipy._initial.initial import Initial
from kahipy._refinement.refiner import Refiner

@final
class Cycle:
    clustering: Clustering
    initial: Initial
    cut_refiner: Refiner
    cover: Refiner | None
    refiner: Refiner
    coarsest_nodes: int
    cover_share: float
    initial_tries: int
    fork_share: float
    fork_tries: int
    def __init__(self, workspace: Workspace) -> None: ...
    @property
    def abandoned(self) -> bool: ...
    def solve(self, level: Level) -> int: ...
    def improve(self, level: Level) -> int: ...
    def run(self, level: Level, from_scratch: bool) -> None: ...
