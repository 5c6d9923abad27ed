from kahipy._core.workspace import Workspace

class Region:
    def __init__(self, workspace: Workspace, frugal: bool) -> None: ...
