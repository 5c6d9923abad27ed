from typing import final

from kahipy._core.workspace import Workspace

class Initial:
    def __init__(self, workspace: Workspace) -> None: ...

@final
class Growing(Initial): ...

@final
class Undivided(Initial): ...
