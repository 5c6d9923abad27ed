from typing import final

from kahipy._coarsening.clustering import Clustering
from kahipy._core.workspace import Workspace

@final
class Coarsener(Clustering):
    def __init__(self, workspace: Workspace, window: int = 40) -> None: ...
