from typing import final

from kahipy._core.dtypes import Labels, NodeIds
from kahipy._core.separator import Separator
from kahipy._core.workspace import Workspace

@final
class Crossover:
    def __init__(self, workspace: Workspace) -> None: ...
    def __call__(self, separator: Separator, nodes: NodeIds, labels: Labels) -> None: ...
