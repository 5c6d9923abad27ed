"""The connected pieces of each label."""

import numpy as np

from kahipy._core.dtypes import NODE

from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t


def piece_roots(const arc_t[::1] xadj, const node_t[::1] adjncy, const block_t[::1] labels):
    """For each node, the first node that it reaches without leaving its label."""
    roots = np.full(labels.shape[0], NONE, dtype=NODE)
    cdef node_t[::1] root_of = roots
    cdef node_t[::1] stack = np.empty(labels.shape[0], dtype=NODE)
    cdef node_t root, v, u, height
    cdef arc_t arc
    with nogil:
        for root in range(labels.shape[0]):
            if root_of[root] != NONE:
                continue
            root_of[root], stack[0], height = root, root, 1
            while height:
                height -= 1
                v = stack[height]
                for arc in range(xadj[v], xadj[v + 1]):
                    u = adjncy[arc]
                    if root_of[u] == NONE and labels[u] == labels[root]:
                        root_of[u], stack[height] = root, u
                        height += 1
    return roots
