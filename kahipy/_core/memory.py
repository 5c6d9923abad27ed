"""Arrays of which a search touches only a part."""

import mmap
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

# Fewer zeros are cheaper to write than to map.
_FEW = 2**12
# From this many entries on, an array gets pages of its own, which go back to the system with it. The heap
# would keep them, and NumPy may ask for huge pages, where one write claims two megabytes.
_LARGE = 2**16
# Beside so many entries, the unused end of a huge page is of no account.
_VAST = 2**24


def sparse_zeros(count: int, dtype: DTypeLike) -> NDArray[Any]:
    """Zeros that take memory only around the entries that are written."""
    if count < _FEW:
        return np.zeros(count, dtype)
    try:
        pages = mmap.mmap(-1, count * np.dtype(dtype).itemsize, flags=mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS)
    except OSError as error:
        raise MemoryError from error
    return np.frombuffer(pages, dtype)


def room_for(count: int, dtype: DTypeLike) -> NDArray[Any]:
    """An undefined array that is filled from the front, and takes no memory for the rest."""
    return sparse_zeros(count, dtype) if _LARGE <= count < _VAST else np.empty(count, dtype)
