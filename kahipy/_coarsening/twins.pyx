"""Twins: adjacent nodes with the same other neighbours, such as the unknowns of one mesh point."""

cimport cython
from libc.stdint cimport uint32_t

from kahipy._coarsening.clustering cimport Clustering
from kahipy._coarsening.level cimport Level
from kahipy._core.csr cimport Csr
from kahipy._core.random cimport scramble
from kahipy._core.typedefs cimport NONE, arc_t, node_t, weight_t

import numpy as np

cdef enum:
    SAMPLES = 64


@cython.final
cdef class Twins(Clustering):
    cdef uint32_t[::1] hashes  # of closed neighbourhoods

    def share(self, Csr graph not None):
        """Estimate the share of nodes that have a twin, from evenly spaced samples."""
        cdef node_t i, v, u, found = 0, samples = min(SAMPLES, graph.n)
        cdef arc_t e
        for i in range(samples):
            v = <node_t>(<arc_t>i * graph.n // samples)
            self._mark_neighbourhood(graph, v)
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                u = graph.adjncy[e]
                if graph.degree(u) == graph.degree(v) and self._all_marked(graph, u):
                    found += 1
                    break
        return found / <double>max(samples, 1)

    cdef int cluster(self, Level level, weight_t max_weight) except -1 nogil:
        cdef node_t v
        cdef arc_t e
        cdef uint32_t total
        with gil:
            self.hashes = np.empty(level.graph.n, np.uint32)
        for v in range(level.graph.n):
            self.workspace.local_ids[v] = <node_t>scramble(v + 1)
        for v in range(level.graph.n):
            total = self.workspace.local_ids[v]
            for e in range(level.graph.xadj[v], level.graph.xadj[v + 1]):
                total += <uint32_t>self.workspace.local_ids[level.graph.adjncy[e]]
            self.hashes[v] = total
        for v in range(level.graph.n):
            if self.ring[v] == NONE:
                self._gather(level, v, max_weight - level.graph.node_weights[v])
        return 0

    cdef void _gather(self, Level level, node_t v, weight_t room) noexcept nogil:
        cdef arc_t e
        cdef node_t u
        cdef bint marked = False
        self.ring[v] = v
        for e in range(level.graph.xadj[v], level.graph.xadj[v + 1]):
            u = level.graph.adjncy[e]
            if self.hashes[u] != self.hashes[v] or self.ring[u] != NONE or not level.may_merge(u, v):
                continue
            if level.graph.node_weights[u] > room or level.graph.degree(u) != level.graph.degree(v):
                continue
            if not marked:
                self._mark_neighbourhood(level.graph, v)
                marked = True
            if self._all_marked(level.graph, u):
                room -= level.graph.node_weights[u]
                self.ring[u] = self.ring[v]
                self.ring[v] = u

    cdef void _mark_neighbourhood(self, Csr graph, node_t v) noexcept nogil:
        cdef arc_t e
        self.workspace.marks.clear()
        self.workspace.marks.add(v)
        for e in range(graph.xadj[v], graph.xadj[v + 1]):
            self.workspace.marks.add(graph.adjncy[e])

    cdef bint _all_marked(self, Csr graph, node_t u) noexcept nogil:
        cdef arc_t e
        for e in range(graph.xadj[u], graph.xadj[u + 1]):
            if not self.workspace.marks.has(graph.adjncy[e]):
                return False
        return True
