"""The parts of a graph that hang on it by a single node."""

from libc.stdint cimport uint8_t

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport NONE, arc_t, node_t, weight_t

import numpy as np

from kahipy._core.dtypes import ARC, NODE, WEIGHT


def dead_end_roots(Csr graph not None, weight_t heaviest):
    """Per node, the one by which its dead end hangs on the graph; the node itself if it lies in none.

    Neither it nor that node is protected, and together with that node and its other dead ends it weighs at most
    `heaviest`. The depth-first searches that find them begin at the nodes of most neighbours.
    """
    result = np.arange(graph.n, dtype=NODE)
    cdef node_t[::1] roots = result, number = np.full(graph.n, NONE, NODE)
    cdef node_t[::1] low = np.empty(graph.n, NODE), order = np.empty(graph.n, NODE), parent = np.empty(graph.n, NODE)
    cdef node_t[::1] beginnings = np.argsort(-np.diff(graph.arrays()[0]), kind="stable").astype(NODE)
    cdef arc_t[::1] next_arc = np.array(graph.arrays()[0], ARC)
    # Per node, the weight of its subtree and of its dead ends, each with the node's own.
    cdef weight_t[::1] below = np.array(graph.arrays()[2], WEIGHT), folded = np.array(graph.arrays()[2], WEIGHT)
    cdef uint8_t[::1] protects = (graph.cost_array() >= graph.penalty).view(np.uint8)
    cdef uint8_t[::1] is_protected = protects.copy()
    cdef node_t i, u, v, count = 0
    cdef bint may_fold
    with nogil:
        for i in range(graph.n):
            u, v = beginnings[i], NONE
            while v != NONE or number[u] == NONE:
                if number[u] == NONE:
                    number[u] = low[u] = count
                    order[count], parent[u], v = u, v, u
                    count += 1
                if next_arc[v] < graph.xadj[v + 1]:
                    u = graph.adjncy[next_arc[v]]
                    next_arc[v] += 1
                    if number[u] != NONE:
                        low[v] = min(low[v], number[u])
                    continue
                u, v = v, parent[v]
                if v != NONE:
                    low[v] = min(low[v], low[u])
                    below[v] += below[u]
                    protects[v] |= protects[u]
                    may_fold = not protects[u] and not is_protected[v]
                    if may_fold and low[u] >= number[v] and folded[v] + below[u] <= heaviest:
                        folded[v] += below[u]
                        roots[u] = v
        for i in range(graph.n):
            v = order[i]
            if parent[v] != NONE and roots[parent[v]] != parent[v]:
                roots[v] = roots[parent[v]]
    return result
