from typing import final

from kahipy._core.workspace import Workspace

@final
class Region:
    def __init__(self, workspace: Workspace, frugal: bool) -> None: ...
