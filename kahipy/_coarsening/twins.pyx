"""Twins: adjacent nodes with the same other neighbours, such as the unknowns of one mesh point."""

cimport cython
from libc.stdint cimport uint64_t

from kahipy._coarsening.contraction cimport GraphClustering
from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._core.csr cimport Csr
from kahipy._core.random cimport scramble
from kahipy._core.typedefs cimport NONE, arc_t, node_t, weight_t
from kahipy._core.workspace cimport Marks

import numpy as np

from kahipy._core.dtypes import NODE

cdef enum:
    SAMPLES = 64


@cython.final
cdef class Twins(GraphClustering):
    cdef node_t[::1] first_twin

    def share(self, Csr graph not None):
        """Estimate the share of nodes that have a twin, from evenly spaced samples."""
        cdef node_t i, v, found = 0, samples = min(SAMPLES, graph.n)
        cdef arc_t e
        for i in range(samples):
            v = <node_t>(<arc_t>i * graph.n // samples)
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                if same_neighbours(graph, graph.adjncy[e], v, True, self.workspace.marks):
                    found += 1
                    break
        return found / <double>max(samples, 1)

    cdef int link(self, GraphLevel level, weight_t max_weight) except -1 nogil:
        cdef node_t v
        with gil:
            self.first_twin = first_twins(level.graph, adjacent=True)
        for v in range(level.graph.n):
            if self.states[v] == NONE:
                self._gather(level, v, max_weight - level.graph.node_weights[v])
        return 0

    cdef void _gather(self, GraphLevel level, node_t v, weight_t room) noexcept nogil:
        cdef arc_t e
        cdef node_t u
        self.states[v] = v
        for e in range(level.graph.xadj[v], level.graph.xadj[v + 1]):
            u = level.graph.adjncy[e]
            if self.first_twin[u] != self.first_twin[v] or self.states[u] != NONE or not level.may_merge(u, v):
                continue
            if level.graph.node_weights[u] <= room:
                room -= level.graph.node_weights[u]
                self.states[u] = self.states[v]
                self.states[v] = u


def first_twins(Csr graph not None, bint adjacent):
    """For each node, the first one with the same other neighbours that is `adjacent` to it, or that is not."""
    cdef arc_t e, slot, size = 2 << int(graph.n).bit_length()
    cdef node_t[::1] into = np.arange(graph.n, dtype=NODE), table = np.full(size, NONE, NODE)
    cdef uint64_t[::1] hashes = np.empty(graph.n, np.uint64), keys = np.empty(graph.n, np.uint64)
    cdef Marks marks = Marks(graph.n)
    cdef uint64_t total
    cdef node_t u, v
    with nogil:
        for v in range(graph.n):
            keys[v] = scramble(v + 1)
        for v in range(graph.n):
            total = keys[v] if adjacent else 0
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                total += keys[graph.adjncy[e]]
            hashes[v] = total
            slot = total & (size - 1)
            while table[slot] != NONE:
                u = table[slot]
                if hashes[u] == total and same_neighbours(graph, u, v, adjacent, marks):
                    into[v] = u
                    break
                slot = (slot + 1) & (size - 1)
            else:
                table[slot] = v
    return np.asarray(into)


cdef inline bint same_neighbours(Csr graph, node_t u, node_t v, bint adjacent, Marks marks) noexcept nogil:
    cdef arc_t e
    cdef node_t shared = 0
    if graph.degree(u) != graph.degree(v):
        return False
    marks.clear()
    for e in range(graph.xadj[u], graph.xadj[u + 1]):
        marks.add(graph.adjncy[e])
    for e in range(graph.xadj[v], graph.xadj[v + 1]):
        shared += marks.has(graph.adjncy[e])
    return marks.has(v) == adjacent and graph.degree(v) == shared + adjacent
