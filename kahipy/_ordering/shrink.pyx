"""The graph that a reduction leaves."""

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport NONE, arc_t, node_t

import numpy as np

from kahipy._core.dtypes import ARC, NODE


def shrink(Csr graph not None, const node_t[::1] new_id, node_weights):
    """The graph in which node v has become new_id[v], or is left out with its edges if that is NONE."""
    cdef node_t u, v, node, count = len(node_weights)
    cdef node_t[::1] first = np.full(count, NONE, NODE), following = np.empty(graph.n, NODE)
    cdef node_t[::1] seen_by = np.full(count, NONE, NODE), adjncy = np.empty(graph.arcs() + 1, NODE)
    cdef arc_t[::1] xadj = np.zeros(count + 1, ARC)
    cdef arc_t e, arcs = 0
    with nogil:
        for v in range(graph.n - 1, -1, -1):
            if new_id[v] != NONE:
                following[v] = first[new_id[v]]
                first[new_id[v]] = v
        for node in range(count):
            seen_by[node] = node
            v = first[node]
            while v != NONE:
                for e in range(graph.xadj[v], graph.xadj[v + 1]):
                    u = new_id[graph.adjncy[e]]
                    if u != NONE:
                        adjncy[arcs] = u
                        arcs += seen_by[u] != node
                        seen_by[u] = node
                v = following[v]
            xadj[node + 1] = arcs
    return Csr(xadj, adjncy[:arcs], node_weights)
