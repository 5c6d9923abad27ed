from typing import final

from kahipy._coarsening.level import Level
from kahipy._core.csr import Csr
from kahipy._core.dtypes import Labels, NodeIds
from kahipy._core.separator import Limits, Separator
from kahipy._core.workspace import Workspace

@final
class GraphLevel(Level):
    def __init__(self, graph: Csr, limits: Limits) -> None: ...
    @property
    def graph(self) -> Csr: ...
    @property
    def separator(self) -> Separator: ...
    def load(
        self, labels: Labels, is_partition: bool = False, workspace: Workspace | None = None
    ) -> None: ...
    def block_cut_edges(self, *labellings: Labels) -> None: ...
    def coarse_node_array(self) -> NodeIds: ...
