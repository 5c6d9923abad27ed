from typing import final

from kahipy._core.csr import Csr
from kahipy._core.dtypes import Labels
from kahipy._core.workspace import Workspace

@final
class Dismantler:
    def __init__(self, workspace: Workspace, graph: Csr, limit: int, heeds_stop: bool = False) -> None: ...
    def peeled(self) -> Labels: ...
    def improved(self, labels: Labels, allowance: int = 0, heat: float = 1.0) -> Labels: ...
