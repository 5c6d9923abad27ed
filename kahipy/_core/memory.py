"""Large arrays: those of which a search touches only a part, and those that it fills."""

import mmap
from contextlib import suppress
from itertools import accumulate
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
_HUGE_PAGE = 2**21  # bytes
_LINE = 64


def sparse_zeros(count: int, dtype: DTypeLike) -> NDArray[Any]:
    """Zeros that take memory only around the entries that are written."""
    if count < _FEW:
        return np.zeros(count, dtype)
    return np.frombuffer(_pages(count * np.dtype(dtype).itemsize), dtype)


def room_for(count: int, dtype: DTypeLike) -> NDArray[Any]:
    """An undefined array that is filled from the front, and takes no memory for the rest."""
    return sparse_zeros(count, dtype) if _LARGE <= count < _VAST else np.empty(count, dtype)


def room_to_fill(count: int, *dtypes: DTypeLike) -> list[NDArray[Any]]:
    """Undefined arrays of at least that length, all of which will be written.

    Large ones lie side by side in huge pages, which cost a seventh of as many small ones to fetch and return.
    Smaller ones have room to grow.
    """
    sizes = [-(-count * np.dtype(dtype).itemsize // _LINE) * _LINE for dtype in dtypes]
    if sum(sizes) < _HUGE_PAGE or not hasattr(mmap, "MADV_HUGEPAGE"):
        return [room_for(count + count // 4, dtype) for dtype in dtypes]
    pages = _pages(sum(sizes) + _HUGE_PAGE)
    offset = -np.frombuffer(pages, np.uint8).ctypes.data % _HUGE_PAGE
    with suppress(OSError):  # the system may have none
        pages.madvise(mmap.MADV_HUGEPAGE, offset, sum(sizes) // _HUGE_PAGE * _HUGE_PAGE)
    starts = accumulate(sizes, initial=offset)
    return [np.frombuffer(pages, dtype, count, start) for dtype, start in zip(dtypes, starts, strict=False)]


def _pages(size: int) -> mmap.mmap:
    try:
        return mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS)
    except OSError as error:
        raise MemoryError from error
