import numpy as np
from numpy.typing import NDArray

def label_weights(
    node_weights: NDArray[np.int64], labels: NDArray[np.int32], k: int
) -> NDArray[np.int64]: ...
def crossing_edges(
    xadj: NDArray[np.int64], adjncy: NDArray[np.int32], labels: NDArray[np.int32], k: int
) -> tuple[int, int, int]: ...
