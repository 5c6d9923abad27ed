import numpy as np
from numpy.typing import NDArray

from kahipy._core.csr import Csr

def shrink(graph: Csr, new_id: NDArray[np.int32], node_weights: NDArray[np.int64]) -> Csr: ...
