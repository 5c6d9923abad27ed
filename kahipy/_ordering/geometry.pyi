from kahipy._core.csr import Csr
from kahipy._core.workspace import Workspace

def is_spatial(graph: Csr, free: int, workspace: Workspace) -> bool: ...
