import numpy as np
from numpy.typing import NDArray

def components_per_label(
    xadj: NDArray[np.int64], adjncy: NDArray[np.int32], labels: NDArray[np.int32], k: int
) -> NDArray[np.int64]: ...
