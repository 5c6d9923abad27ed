from typing import final

from kahipy._coarsening.contraction import GraphClustering
from kahipy._coarsening.graph_level import GraphLevel
from kahipy._core.dtypes import NodeIds

@final
class Overlay(GraphClustering):
    def of(self, level: GraphLevel, kept: NodeIds) -> GraphLevel: ...
