from kahipy._core.workspace import Workspace

class Forest:
    def __init__(self, workspace: Workspace) -> None: ...
