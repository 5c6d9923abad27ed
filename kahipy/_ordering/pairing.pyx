"""Partners for the rows of a saddle point matrix that have a zero diagonal."""

from libc.stdint cimport uint8_t

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport NONE, arc_t, node_t

import numpy as np

from kahipy._core.dtypes import NODE


def partners(Csr graph not None, const uint8_t[::1] zero, const uint8_t[::1] barred):
    """Each node's partner or NONE. Barred nodes get none.

    As many zero rows as possible get a neighbour with a diagonal entry. The others pair up among themselves.
    """
    cdef node_t[::1] partner = np.full(graph.n, NONE, NODE)
    cdef node_t[::1] reached_from = np.full(graph.n, NONE, NODE), queue = np.empty(graph.n, NODE)
    cdef node_t v
    with nogil:
        for v in range(graph.n):
            if zero[v] and not barred[v]:
                pair_greedily(graph, v, False, zero, barred, partner)
        for v in range(graph.n):
            if zero[v] and not barred[v] and partner[v] == NONE:
                augment(graph, v, zero, barred, partner, reached_from, queue)
        for v in range(graph.n):
            if zero[v] and not barred[v] and partner[v] == NONE:
                pair_greedily(graph, v, True, zero, barred, partner)
    return np.asarray(partner)


cdef void pair_greedily(
    Csr graph, node_t v, bint with_zero, const uint8_t[::1] zero, const uint8_t[::1] barred, node_t[::1] partner
) noexcept nogil:
    """Take the first free neighbour, which lines up the pairs of a regular mesh, unless it is far denser."""
    cdef node_t u, best = NONE
    cdef arc_t e
    for e in range(graph.xadj[v], graph.xadj[v + 1]):
        u = graph.adjncy[e]
        if zero[u] == with_zero and not barred[u] and partner[u] == NONE:
            if best == NONE or 2 * graph.degree(u) < graph.degree(best):
                best = u
    if best != NONE:
        partner[v], partner[best] = best, v


cdef void augment(
    Csr graph,
    node_t root,
    const uint8_t[::1] zero,
    const uint8_t[::1] barred,
    node_t[::1] partner,
    node_t[::1] reached_from,
    node_t[::1] queue,
) noexcept nogil:
    """Search breadth first. What a failed search has reached leads nowhere, and stays marked."""
    cdef node_t i, u, v, head = 0, tail = 1
    cdef arc_t e
    queue[0] = root
    while head < tail:
        v = queue[head]
        head += 1
        for e in range(graph.xadj[v], graph.xadj[v + 1]):
            u = graph.adjncy[e]
            if zero[u] or barred[u] or reached_from[u] != NONE:
                continue
            reached_from[u] = v
            if partner[u] != NONE:
                queue[tail] = partner[u]
                tail += 1
                continue
            while u != NONE:
                v = reached_from[u]
                partner[u], partner[v], u = v, u, partner[v]
            for i in range(tail):
                reached_from[partner[queue[i]]] = NONE
            return
