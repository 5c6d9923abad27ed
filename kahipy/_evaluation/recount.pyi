import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import Labels

def label_weights(node_weights: NDArray[np.int64], labels: Labels, k: int) -> NDArray[np.int64]: ...
def crossing_edges(
    xadj: NDArray[np.int64], adjncy: Labels, labels: Labels, k: int, threads: int = 1
) -> tuple[int, int, int]: ...
