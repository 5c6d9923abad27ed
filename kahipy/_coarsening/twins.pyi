from typing import final

from kahipy._coarsening.contraction import GraphClustering
from kahipy._core.csr import Csr
from kahipy._core.dtypes import NodeIds

@final
class Twins(GraphClustering):
    def share(self, graph: Csr) -> float: ...

def first_twins(graph: Csr, adjacent: bool) -> NodeIds: ...
