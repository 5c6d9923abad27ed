from typing import final

from kahipy._coarsening.graph_level import GraphLevel
from kahipy._core.workspace import Workspace
from kahipy._hypergraph.hypergraph import Hypergraph

@final
class Dual:
    def __init__(self, workspace: Workspace) -> None: ...
    def __call__(self, level: GraphLevel, most_vertices: int) -> Hypergraph: ...
