from collections.abc import Callable
from typing import final

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NodeIds

@final
class CliqueLists:
    def __init__(self, n: int, starts: NDArray[np.int64], members: NodeIds) -> None: ...
    def distinct_members(self) -> NDArray[np.int64]: ...
    def offsets(self, check: Callable[[int], None]) -> NDArray[np.int64]: ...
    def neighbours(self, xadj: NDArray[np.int64]) -> NodeIds: ...
