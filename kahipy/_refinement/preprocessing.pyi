from kahipy._core.separator import Separator
from kahipy._core.workspace import Workspace

def make_directly_separating(separator: Separator, workspace: Workspace) -> None: ...
