"""Comparing separators by the size of their symmetric difference."""

from libc.stdint cimport INT64_MAX, int64_t

from kahipy._core.typedefs cimport node_t

# A shorter comparison ends sooner than the GIL can pass to another thread and back.
cdef Py_ssize_t LONG_COMPARISON = 50_000


def most_similar(const node_t[::1] separator, list candidates):
    """The index of the first candidate nearest to `separator`, and its distance. All are sorted."""
    cdef const node_t[::1] candidate
    cdef Py_ssize_t index, nearest = -1
    cdef int64_t distance, least = INT64_MAX
    for index in range(len(candidates)):
        candidate = candidates[index]
        if separator.shape[0] < LONG_COMPARISON:
            distance = difference_below(separator, candidate, least)
        else:
            with nogil:
                distance = difference_below(separator, candidate, least)
        if distance < least:
            nearest, least = index, distance
    return nearest, least


cdef int64_t difference_below(const node_t[::1] a, const node_t[::1] b, int64_t bound) noexcept nogil:
    # The size of the symmetric difference if that is below bound, else some value of at least bound.
    cdef Py_ssize_t i = 0, j = 0
    cdef int64_t difference = 0
    cdef node_t u, v
    while i < a.shape[0] and j < b.shape[0] and difference < bound:
        u, v = a[i], b[j]
        difference += u != v
        i += u <= v
        j += v <= u
    return difference + (a.shape[0] - i) + (b.shape[0] - j)
