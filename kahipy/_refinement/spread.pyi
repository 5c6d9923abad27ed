from collections.abc import Callable
from typing import final

from kahipy._core.workspace import Workspace
from kahipy._refinement.excerpt import Excerpt
from kahipy._refinement.refiner import Refiner

class Excerpts(dict[int, Excerpt]): ...

@final
class Spread(Refiner):
    def __init__(self, workspace: Workspace, build: Callable[[Workspace], Refiner]) -> None: ...

def free_excerpts(workspace: Workspace) -> None: ...
