import numpy as np
import pytest

from kahipy._core.memory import room_for, sparse_zeros

# Either side of each size at which the kind of memory changes.
COUNTS = [0, 2**12 - 1, 2**12, 2**19 - 1, 2**19, 2**24 - 1, 2**24]


@pytest.mark.parametrize("count", COUNTS)
@pytest.mark.parametrize("allocate", [room_for, sparse_zeros])
def test_an_array_has_the_shape_asked_for_and_takes_writes(allocate, count):
    array = allocate(count, np.int32)
    assert (array.shape, array.dtype, array.flags.writeable) == ((count,), np.int32, True)


@pytest.mark.parametrize("count", COUNTS)
def test_sparse_zeros_hold_nothing_of_an_earlier_array(count):
    sparse_zeros(count, np.int8).fill(7)
    assert not sparse_zeros(count, np.int8).any()


def test_an_impossible_size_is_a_memory_error():
    with pytest.raises(MemoryError):
        sparse_zeros(2**59, np.int32)
