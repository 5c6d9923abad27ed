"""Counting the connected pieces of each block."""

import numpy as np

from kahipy._core.dtypes import NODE

from libc.stdint cimport int64_t, uint8_t

from kahipy._core.typedefs cimport arc_t, block_t, node_t


def components_per_label(
    const arc_t[::1] xadj, const node_t[::1] adjncy, const block_t[::1] labels, block_t k
):
    """For each label from 0 to k, the number of components of the subgraph of its nodes."""
    counts = np.zeros(k + 1, dtype=np.int64)
    cdef int64_t[::1] components = counts
    cdef uint8_t[::1] seen = np.zeros(labels.shape[0], dtype=np.uint8)
    cdef node_t[::1] stack = np.empty(labels.shape[0], dtype=NODE)
    cdef node_t root, v, u, height
    cdef arc_t arc
    with nogil:
        for root in range(labels.shape[0]):
            if seen[root]:
                continue
            components[labels[root]] += 1
            seen[root], stack[0], height = True, root, 1
            while height:
                height -= 1
                v = stack[height]
                for arc in range(xadj[v], xadj[v + 1]):
                    u = adjncy[arc]
                    if not seen[u] and labels[u] == labels[root]:
                        seen[u], stack[height] = True, u
                        height += 1
    return counts
