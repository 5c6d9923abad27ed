import numpy as np
from numpy.typing import NDArray

from kahipy._core.csr import Csr
from kahipy._core.dtypes import NodeIds

def component_roots(graph: Csr, chosen: NDArray[np.bool_]) -> NodeIds: ...
