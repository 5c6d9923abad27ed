from typing import TypedDict, final, type_check_only

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NodeIds

@type_check_only
class Arcs(TypedDict):
    times: int
    tail: int
    head: int

@final
class Lists:
    loops: Arcs
    duplicates: Arcs
    one_way: Arcs
    unequal: Arcs
    def __init__(
        self, xadj: NDArray[np.int64], adjncy: NodeIds, weights: NDArray[np.float64] | None = None
    ) -> None: ...
    def tidy(self) -> int: ...
    def match_reverses(self) -> NDArray[np.bool_]: ...

def lists_of_pairs(n: int, tails: NodeIds, heads: NodeIds) -> tuple[NDArray[np.int64], NodeIds, int]: ...
def first_repeat(xadj: NDArray[np.int64], adjncy: NodeIds, tails: NodeIds, heads: NodeIds) -> int: ...
