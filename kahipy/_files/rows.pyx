"""Writing plain rows of numbers."""

import numpy as np

from libc.stdint cimport int64_t, uint8_t


def format_rows(const int64_t[::1] starts, const int64_t[::1] values):
    """One line for each values[starts[row]:starts[row + 1]]. No value is negative."""
    cdef Py_ssize_t rows = starts.shape[0] - 1, row, i, end = 0
    width = len(str(np.max(values, initial=0))) + 1
    buffer = np.empty(width * values.shape[0] + rows, dtype=np.uint8)
    cdef uint8_t[::1] text = buffer
    with nogil:
        for row in range(rows):
            for i in range(starts[row], starts[row + 1]):
                if i > starts[row]:
                    text[end] = c' '
                    end += 1
                end = put_digits(text, end, values[i])
            text[end] = c'\n'
            end += 1
    return buffer[:end].tobytes()


cdef inline Py_ssize_t put_digits(uint8_t[::1] text, Py_ssize_t start, int64_t value) noexcept nogil:
    cdef Py_ssize_t end = start + 1, position
    cdef int64_t rest = value // 10
    while rest:
        rest //= 10
        end += 1
    for position in reversed(range(start, end)):
        text[position] = c'0' + value % 10
        value //= 10
    return end
