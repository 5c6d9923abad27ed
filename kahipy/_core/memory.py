"""Large arrays: those of which a search touches only a part, and those that it fills."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from kahipy._core.arena import lease, pages

# Fewer entries are cheaper to take from the heap.
_FEW = 2**12
# From this many entries on, an array gets pages of its own, which go back to the system with it. The heap
# would keep them, and NumPy may ask for huge pages, where one write claims two megabytes.
_LARGE = 2**16


def sparse_zeros(count: int, dtype: DTypeLike) -> NDArray[Any]:
    """Zeros that take memory only around the entries that are written."""
    if count < _FEW:
        return np.zeros(count, dtype)
    return np.frombuffer(pages(count * np.dtype(dtype).itemsize), dtype)


def room_for(count: int, dtype: DTypeLike) -> NDArray[Any]:
    """An undefined array that is filled from the front, and takes no memory for the rest."""
    return np.empty(count, dtype) if count < _LARGE else sparse_zeros(count, dtype)


def room_to_fill(count: int, dtype: DTypeLike) -> NDArray[Any]:
    """An undefined array, most of which will be written. It is cheap to drop and to take again."""
    buffer = None if count < _FEW else lease(count * np.dtype(dtype).itemsize)
    return np.empty(count, dtype) if buffer is None else np.frombuffer(buffer, dtype, count)


def dense_zeros(count: int, dtype: DTypeLike) -> NDArray[Any]:
    """Zeros that will be used throughout."""
    zeros = room_to_fill(count, dtype)
    zeros.fill(0)
    return zeros
