from typing import final

from kahipy._core.workspace import Workspace

@final
class HypergraphCycle:
    def __init__(self, host: Workspace) -> None: ...
