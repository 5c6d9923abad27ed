import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import Labels, NodeIds

def piece_roots(xadj: NDArray[np.int64], adjncy: NodeIds, labels: Labels) -> NodeIds: ...
