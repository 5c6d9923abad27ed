from typing import final

from kahipy._core.workspace import Workspace

@final
class Division:
    def __init__(self, workspace: Workspace) -> None: ...
