from collections.abc import Callable
from typing import final

from kahipy._core.workspace import Workspace
from kahipy._initial.initial import Initial

@final
class Evenly(Initial):
    def __init__(self, workspace: Workspace, build: Callable[[Workspace], Initial]) -> None: ...
