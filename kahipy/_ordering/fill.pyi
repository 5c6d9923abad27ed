import numpy as np
from numpy.typing import NDArray

from kahipy._core.csr import Csr

def column_counts(graph: Csr, order: NDArray[np.intp], position: NDArray[np.intp]) -> NDArray[np.int64]: ...
