import random
from itertools import pairwise

import numpy as np
import pytest

from kahipy._core.memory import dense_zeros, room_for, room_to_fill, sparse_zeros

# Either side of each size at which the kind of memory changes.
COUNTS = [0, 2**12 - 1, 2**12, 2**19 - 1, 2**19, 2**24 - 1, 2**24]


@pytest.mark.parametrize("count", COUNTS)
@pytest.mark.parametrize("allocate", [room_for, room_to_fill, sparse_zeros, dense_zeros])
def test_an_array_has_the_shape_asked_for_and_takes_writes(allocate, count):
    array = allocate(count, np.int32)
    assert (array.shape, array.dtype, array.flags.writeable) == ((count,), np.int32, True)


@pytest.mark.parametrize("count", COUNTS)
@pytest.mark.parametrize("zeros", [sparse_zeros, dense_zeros])
def test_zeros_hold_nothing_of_an_earlier_array(zeros, count):
    _keeps_a_slab = room_to_fill(2**20, np.int8)
    zeros(count, np.int8).fill(7)
    assert not zeros(count, np.int8).any()


@pytest.mark.parametrize("allocate", [room_to_fill, sparse_zeros])
def test_an_impossible_size_is_a_memory_error(allocate):
    with pytest.raises(MemoryError):
        allocate(2**59, np.int32)


def test_the_place_of_a_dropped_array_is_used_again():
    arrays = [room_to_fill(2**20, np.int8) for _ in range(3)]
    arrays.pop(1).fill(7)
    assert (room_to_fill(2**20, np.int8) == 7).all()


def test_live_arrays_never_overlap():
    rng, live = random.Random(0), []
    for _ in range(2000):
        if len(live) > rng.randrange(200):
            live.pop(rng.randrange(len(live)))
        else:
            live.append(room_to_fill(int(2 ** rng.uniform(12, 22)), np.int8))
        spans = sorted((array.ctypes.data, array.nbytes) for array in live)
        assert all(start + size <= following for (start, size), (following, _) in pairwise(spans))
