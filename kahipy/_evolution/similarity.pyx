"""Comparing separators by the size of their symmetric difference."""

import numpy as np

from libc.stdint cimport uint8_t

from kahipy._core.typedefs cimport node_t

# A shorter comparison ends sooner than the GIL can pass to another thread and back.
cdef Py_ssize_t LONG_COMPARISON = 100_000


def most_similar(const node_t[::1] separator, list candidates):
    """The index of the first candidate nearest to `separator`, and its distance. All are sorted."""
    cdef Py_ssize_t size = separator.shape[0]
    cdef uint8_t[::1] marked = np.zeros(separator[size - 1] + 1 if size else 0, np.uint8)
    cdef const node_t[::1] candidate
    cdef Py_ssize_t i, common, distance, nearest = -1, least = -1
    for i in range(size):
        marked[separator[i]] = True
    for i in range(len(candidates)):
        candidate = candidates[i]
        if candidate.shape[0] < LONG_COMPARISON:
            common = count_marked(marked, candidate)
        else:
            with nogil:
                common = count_marked(marked, candidate)
        distance = size + candidate.shape[0] - 2 * common
        if nearest < 0 or distance < least:
            nearest, least = i, distance
    return nearest, least


cdef Py_ssize_t count_marked(const uint8_t[::1] marked, const node_t[::1] nodes) noexcept nogil:
    cdef Py_ssize_t i, count = 0, end = nodes.shape[0]
    while end > 0 and nodes[end - 1] >= marked.shape[0]:
        end -= 1
    for i in range(end):
        count += marked[nodes[i]]
    return count
