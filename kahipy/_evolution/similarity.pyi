import numpy as np
from numpy.typing import NDArray

def most_similar(separator: NDArray[np.int32], candidates: list[NDArray[np.int32]]) -> tuple[int, int]: ...
