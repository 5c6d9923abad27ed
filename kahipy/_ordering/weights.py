"""Node weights as numbers of rows: a solver merges the rows with the same pattern into one node."""

import numpy as np
from numpy.typing import NDArray

MOST_ROWS = 2**30  # the kernels count in 32 bits


def row_counts(weights: NDArray[np.int64]) -> NDArray[np.int64]:
    """Each node stands for at least one row."""
    return np.maximum(weights, 1)


def scaled_rows(weights: NDArray[np.int64]) -> tuple[NDArray[np.int64], int]:
    """The weights for the kernels, and how many rows their unit is. A common factor changes no order."""
    further = row_counts(weights) - 1
    unit = max(int(np.gcd.reduce(further + 1)), -(-int(further.sum()) // (MOST_ROWS - len(weights))), 1)
    return 1 + further // unit, unit
