import numpy as np
from numpy.typing import NDArray

from kahipy._core.csr import Csr
from kahipy._core.dtypes import NodeIds

def shrink(graph: Csr, new_id: NodeIds, node_weights: NDArray[np.int64]) -> Csr: ...
