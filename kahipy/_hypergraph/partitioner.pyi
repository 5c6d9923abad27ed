from typing import final

from kahipy._core.workspace import Workspace

@final
class Partitioner:
    def __init__(self, workspace: Workspace) -> None: ...
