"""The data reductions. Each finds nodes to eliminate first or to merge, and says so in two arrays.

`into[v]` is the node that takes over v's edges: v itself if it stays, NONE if nobody needs to.
`eliminated` lists the nodes that go first, in their order. Any other node that goes is merged.
The nodes from `free` on stay as they are.
"""

from libc.stdint cimport uint8_t

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport NONE, arc_t, node_t
from kahipy._core.workspace cimport Marks

import numpy as np

from kahipy._coarsening.twins import first_twins
from kahipy._core.dtypes import NODE

# The test for a clique takes the square of the degree, so it leaves out nodes with more neighbours,
# and nodes that would have it scan a list this many times longer than their own.
cdef node_t LARGEST_CLIQUE = 64
cdef node_t LONGEST_SCAN = 64


def simplicial_nodes(Csr graph not None, node_t free):
    """Nodes whose neighbours form a clique: they cause no fill. Their going may make others so."""
    cdef node_t[::1] into = np.arange(graph.n, dtype=NODE), eliminated = np.empty(graph.n, NODE)
    cdef node_t[::1] degrees = np.diff(graph.arrays()[0]).astype(NODE)
    cdef node_t[::1] stack = np.arange(graph.n, dtype=NODE)[::-1].copy()
    cdef uint8_t[::1] stacked = np.ones(graph.n, np.uint8)
    cdef Marks marks = Marks(graph.n)
    cdef node_t u, v, count = 0, waiting = graph.n
    cdef arc_t e
    with nogil:
        while waiting:
            waiting -= 1
            v = stack[waiting]
            stacked[v] = False
            if v >= free or degrees[v] > LARGEST_CLIQUE or not is_simplicial(graph, v, degrees, marks):
                continue
            into[v] = degrees[v] = NONE
            eliminated[count] = v
            count += 1
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                u = graph.adjncy[e]
                if degrees[u] != NONE:
                    degrees[u] -= 1
                    if not stacked[u]:
                        stacked[u] = True
                        stack[waiting] = u
                        waiting += 1
    return np.asarray(into), np.asarray(eliminated)[:count]


cdef inline bint is_simplicial(Csr graph, node_t v, node_t[::1] degrees, Marks marks) noexcept nogil:
    cdef node_t u, shared, hub = NONE
    cdef arc_t e, f
    marks.clear()
    for e in range(graph.xadj[v], graph.xadj[v + 1]):
        u = graph.adjncy[e]
        if degrees[u] == NONE:
            continue
        if degrees[u] < degrees[v]:
            return False
        marks.add(u)
        if hub == NONE or graph.degree(u) > graph.degree(hub):
            hub = u
    # The hub's edges are seen from their other ends.
    for e in range(graph.xadj[v], graph.xadj[v + 1]):
        u = graph.adjncy[e]
        if degrees[u] == NONE or u == hub:
            continue
        if graph.degree(u) > LONGEST_SCAN * degrees[v]:
            return False
        shared = 0
        for f in range(graph.xadj[u], graph.xadj[u + 1]):
            shared += marks.has(graph.adjncy[f])
        if shared < degrees[v] - 1:
            return False
    return True


def equal_neighbourhoods(Csr graph not None, node_t free, bint adjacent):
    """Nodes with the same neighbours: indistinguishable nodes if `adjacent`, else twins."""
    into = first_twins(graph, adjacent)
    into[free:] = np.arange(free, graph.n)
    return into, np.empty(0, NODE)


def chains(Csr graph not None, node_t free, bint keep_one):
    """Paths of nodes with two neighbours. They shrink to one node if `keep_one`, else to an edge."""
    cdef node_t[::1] into = np.arange(graph.n, dtype=NODE), eliminated = np.empty(graph.n, NODE)
    cdef uint8_t[::1] kept = np.zeros(graph.n, np.uint8)
    cdef node_t u, v, anchor, previous, count = 0
    cdef arc_t e
    cdef int cycles
    with nogil:
        # Chains are walked from their ends. What is left then are cycles, which end where they start.
        for cycles in range(2):
            for v in range(graph.n):
                if into[v] != v or kept[v] or is_link(graph, v, free) != cycles:
                    continue
                kept[v] = True
                for e in range(graph.xadj[v], graph.xadj[v + 1]):
                    anchor, previous, u = v, v, graph.adjncy[e]
                    while is_link(graph, u, free) and into[u] == u and not kept[u]:
                        if keep_one and previous == v:
                            anchor, kept[u] = u, True
                        else:
                            into[u] = anchor
                            eliminated[count] = u
                            count += 1
                        previous, u = u, other_neighbour(graph, u, previous)
    # Every other node, then every other of the rest: the same fill as end to end, and a flat tree.
    places = np.arange(1, count + 1, dtype=NODE)
    return np.asarray(into), np.asarray(eliminated)[np.argsort(places & -places, kind="stable")]


cdef inline bint is_link(Csr graph, node_t v, node_t free) noexcept nogil:
    """Two neighbours, and neither is heavier: joining two heavy nodes could cost more than v saves."""
    cdef arc_t e = graph.xadj[v]
    return v < free and graph.degree(v) == 2 and graph.node_weights[v] >= max(
        graph.node_weights[graph.adjncy[e]], graph.node_weights[graph.adjncy[e + 1]]
    )


cdef inline node_t other_neighbour(Csr graph, node_t v, node_t known) noexcept nogil:
    return graph.adjncy[graph.xadj[v]] ^ graph.adjncy[graph.xadj[v] + 1] ^ known


def triangles(Csr graph not None, node_t free):
    """Pairs of adjacent nodes that have three neighbours each, one of them in common."""
    cdef node_t[::1] into = np.arange(graph.n, dtype=NODE)
    cdef uint8_t[::1] paired = np.zeros(graph.n, np.uint8)
    cdef node_t u, v
    cdef arc_t e
    np.asarray(paired)[free:] = True
    with nogil:
        for v in range(free):
            if graph.degree(v) != 3:
                continue
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                u = graph.adjncy[e]
                if graph.degree(u) == 3 and not (paired[u] or paired[v]) and share_neighbour(graph, u, v):
                    paired[u] = paired[v] = True
                    into[u] = v
    return np.asarray(into), np.empty(0, NODE)


cdef inline bint share_neighbour(Csr graph, node_t u, node_t v) noexcept nogil:
    cdef arc_t e, f
    for e in range(graph.xadj[u], graph.xadj[u + 1]):
        for f in range(graph.xadj[v], graph.xadj[v + 1]):
            if graph.adjncy[e] == graph.adjncy[f]:
                return True
    return False
