"""Renumbering a graph so that neighbours lie close together in memory."""

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport NONE, arc_t, node_t, weight_t

import numpy as np

from kahipy._core.dtypes import ARC, NODE, WEIGHT
from kahipy._core.memory import room_to_fill


cdef extern from * nogil:
    void __builtin_prefetch(const void* address)

cdef enum:
    AHEAD = 4  # nodes in the queue, for each step from a node to its neighbours
    SAMPLES = 32
    RUN = 64  # consecutive nodes in one sample
    LINE = 16  # nodes whose labels share a line of the cache


def scatter(Csr graph not None):
    """The lines of the cache that consecutive nodes reach, per arc: near 1 where the ids are random."""
    cdef node_t i, first, run = min(RUN, graph.n)
    cdef arc_t e, arcs = 0, lines = 0
    cdef node_t[::1] last_sample = np.full(graph.n // LINE + 1, NONE, NODE)
    for i in range(SAMPLES):
        first = <node_t>(<arc_t>i * (graph.n - run) // SAMPLES)
        for e in range(graph.xadj[first], min(graph.xadj[first + run], graph.xadj[first] + RUN * LINE)):
            arcs += 1
            lines += last_sample[graph.adjncy[e] // LINE] != i
            last_sample[graph.adjncy[e] // LINE] = i
    return lines / <double>max(arcs, 1)


def renumbered(Csr graph not None):
    """The graph in breadth-first order, and each node's new id."""
    new_ids = room_to_fill(graph.n, NODE)
    new_ids.fill(NONE)
    arrays = room_to_fill(graph.n + 1, ARC), room_to_fill(graph.arcs(), NODE), room_to_fill(graph.n, WEIGHT)
    cdef node_t[::1] new_id = new_ids, old_id = room_to_fill(graph.n + 1, NODE), adjncy = arrays[1]
    cdef arc_t[::1] xadj = arrays[0]
    cdef weight_t[::1] weights = arrays[2]
    cdef node_t u, v, is_new, head, tail = 0, root = 0
    cdef arc_t e, end = 0
    with nogil:
        xadj[0] = 0
        for head in range(graph.n):
            if head == tail:
                while new_id[root] != NONE:
                    root += 1
                new_id[root], old_id[tail] = tail, root
                tail += 1
            if head + 3 * AHEAD < tail:
                __builtin_prefetch(&graph.xadj[old_id[head + 3 * AHEAD]])
                __builtin_prefetch(&graph.node_weights[old_id[head + 3 * AHEAD]])
                __builtin_prefetch(&graph.adjncy[0] + graph.xadj[old_id[head + 2 * AHEAD]])
                e = graph.xadj[old_id[head + AHEAD]]
                for e in range(e, min(e + AHEAD, graph.arcs())):
                    __builtin_prefetch(&new_id[graph.adjncy[e]])
            v = old_id[head]
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                u = graph.adjncy[e]
                is_new = new_id[u] == NONE
                new_id[u] += (tail + 1) & -is_new
                adjncy[end] = new_id[u]
                old_id[tail] = u
                tail += is_new
                end += 1
            xadj[head + 1] = end
            weights[head] = graph.node_weights[v]
    return Csr(*arrays), new_ids
