import numpy as np
from numpy.typing import NDArray

from kahipy._core.csr import Csr
from kahipy._core.dtypes import NodeIds

def partners(graph: Csr, zero: NDArray[np.uint8], barred: NDArray[np.uint8]) -> NodeIds: ...
