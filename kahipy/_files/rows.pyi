import numpy as np
from numpy.typing import NDArray

def format_rows(starts: NDArray[np.int64], values: NDArray[np.int64]) -> bytes: ...
