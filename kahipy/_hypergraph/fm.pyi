from typing import final

from kahipy._core.workspace import Workspace

@final
class NetFM:
    def __init__(self, workspace: Workspace, rounds: int, patience: int) -> None: ...
