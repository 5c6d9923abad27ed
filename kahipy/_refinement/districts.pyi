from typing import final

from kahipy._core.workspace import Workspace

@final
class Districts:
    def __init__(self, workspace: Workspace) -> None: ...
