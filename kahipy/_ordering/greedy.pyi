from enum import IntEnum
from typing import final

from kahipy._core.csr import Csr
from kahipy._core.workspace import Workspace
from kahipy._ordering.elimination import Elimination

class Rule(IntEnum):
    DEGREE = 0
    FILL = 1
    MEAN_FILL = 2
    DAMPED_FILL = 3
    LOW = 4
    LOWEST = 5

@final
class Greedy:
    def __init__(self, workspace: Workspace, graph: Csr, patience: float = ...) -> None: ...
    def __call__(self, elimination: Elimination, rule: Rule, cutoff: int = 0, ceiling: int = ...) -> None: ...
