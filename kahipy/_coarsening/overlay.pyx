"""The overlay of separators: a small graph in which all of them, and all their mixtures, can still be cut."""

cimport cython
from libc.stdint cimport int64_t

from kahipy._coarsening.clustering cimport Clustering
from kahipy._coarsening.contraction cimport GraphClustering
from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._coarsening.level cimport Level
from kahipy._core.chunks cimport Chunk
from kahipy._core.typedefs cimport NONE, arc_t, node_t, weight_t


@cython.final
cdef class Overlay(GraphClustering):
    """Each connected piece that none of the separators touches is a cluster, whatever it weighs."""

    cdef const node_t[::1] kept

    def of(self, GraphLevel level not None, const node_t[::1] kept):
        """A new level with the labels of this one, whose separator must be among the kept nodes."""
        cdef GraphLevel overlay
        self.kept = kept
        with nogil:
            self.coarsen(level, 1, level.n)
            level.restrict_labels(self.workspace)
        overlay, level.coarser, self.kept = <GraphLevel>level.coarser, None, None
        # The dual then makes one vertex of a heavy piece, instead of a net that nobody would cut.
        overlay.graph.has_costs = True
        overlay.recount(self.workspace)
        return overlay

    cdef int link(self, GraphLevel level, weight_t max_weight) except -1 nogil:
        cdef node_t i, v
        for i in range(self.kept.shape[0]):
            v = self.kept[i]
            level.image[v] = self.states[v] = v
        for v in range(level.n):
            if self.states[v] == NONE:
                self._flood(level, v)
        self.workspace.work += level.size()
        return 0

    cdef void _flood(self, GraphLevel level, node_t leader) noexcept nogil:
        """The ring is the queue."""
        cdef node_t u, v = leader, last = leader
        cdef arc_t e
        self.states[leader] = leader
        while True:
            level.image[v] = leader
            for e in range(level.graph.xadj[v], level.graph.xadj[v + 1]):
                u = level.graph.adjncy[e]
                if self.states[u] == NONE:
                    self.states[last], self.states[u], last = u, leader, u
            v = self.states[v]
            if v == leader:
                return

    cdef int64_t elect(self, Level level, Chunk chunk) noexcept nogil:
        return Clustering.elect(self, level, chunk)
