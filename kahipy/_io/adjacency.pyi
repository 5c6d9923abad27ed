from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

class Arcs(TypedDict):
    times: int
    tail: int
    head: int

class Lists:
    loops: Arcs
    duplicates: Arcs
    one_way: Arcs
    unequal: Arcs
    def __init__(
        self, xadj: NDArray[np.int64], adjncy: NDArray[np.int32], weights: NDArray[np.float64] | None = None
    ) -> None: ...
    def tidy(self) -> int: ...
    def match_reverses(self) -> NDArray[np.bool_]: ...

def lists_of_pairs(
    n: int, tails: NDArray[np.int32], heads: NDArray[np.int32]
) -> tuple[NDArray[np.int64], NDArray[np.int32], int]: ...
def first_repeat(
    xadj: NDArray[np.int64], adjncy: NDArray[np.int32], tails: NDArray[np.int32], heads: NDArray[np.int32]
) -> int: ...
