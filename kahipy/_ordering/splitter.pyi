from typing import final

from kahipy._core.workspace import Workspace
from kahipy._ordering.elimination import Elimination
from kahipy._ordering.presets import OrderingPreset

@final
class Splitter:
    def __init__(self, workspace: Workspace, elimination: Elimination, preset: OrderingPreset) -> None: ...
