import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import Labels, NodeIds

def element_blocks(starts: NDArray[np.int64], nodes: NodeIds, labels: Labels, k: int) -> Labels: ...
def element_loads(starts: NDArray[np.int64], nodes: NodeIds, labels: Labels, k: int) -> NDArray[np.int64]: ...
