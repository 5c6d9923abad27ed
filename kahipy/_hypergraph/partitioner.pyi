from typing import final

from kahipy._core.workspace import Workspace
from kahipy._hypergraph.coarsening import Coarsener
from kahipy._hypergraph.fm import NetFM

@final
class Partitioner:
    def __init__(self, workspace: Workspace, coarsener: Coarsener, fm: NetFM) -> None: ...
