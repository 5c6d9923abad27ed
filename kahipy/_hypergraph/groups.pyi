from typing import final

from kahipy._core.workspace import Workspace
from kahipy._hypergraph.partitioner import Partitioner

@final
class CoarseGroups:
    def __init__(self, workspace: Workspace, partitioner: Partitioner) -> None: ...
