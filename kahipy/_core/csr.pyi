from typing import final, overload

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NodeIds

@final
class Csr:
    @overload
    def __init__(self) -> None: ...
    @overload
    def __init__(
        self,
        xadj: NDArray[np.int64],
        adjncy: NodeIds,
        node_weights: NDArray[np.int64],
        edge_weights: NodeIds | None = None,
    ) -> None: ...
    @property
    def n(self) -> int: ...
    @property
    def m(self) -> int: ...
    @property
    def total_weight(self) -> int: ...
    @property
    def heaviest_node(self) -> int: ...
    def arrays(
        self,
    ) -> tuple[NDArray[np.int64], NodeIds, NDArray[np.int64], NodeIds | None]: ...
