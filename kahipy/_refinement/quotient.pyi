from typing import final

from kahipy._core.separator import Separator
from kahipy._core.workspace import Workspace

@final
class Quotient:
    def __init__(self, workspace: Workspace) -> None: ...
    @property
    def count(self) -> int: ...
    def edges(self, separator: Separator) -> dict[tuple[int, int], list[int]]: ...
