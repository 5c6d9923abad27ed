import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import Labels

def components_per_label(
    xadj: NDArray[np.int64], adjncy: Labels, labels: Labels, k: int
) -> NDArray[np.int64]: ...
