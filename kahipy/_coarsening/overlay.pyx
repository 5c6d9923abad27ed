"""The overlay of separators: a small graph in which all of them, and all their mixtures, can still be cut."""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memset

from kahipy._coarsening.clustering cimport Clustering
from kahipy._coarsening.contraction cimport GraphClustering
from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._coarsening.level cimport Level
from kahipy._core.chunks cimport Chunk
from kahipy._core.components cimport add_by_group, find_roots
from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport NONE, arc_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace


@cython.final
cdef class Overlay(GraphClustering):
    """Each connected piece that none of the separators touches is a cluster, whatever it weighs."""

    cdef const node_t[::1] kept

    def of(self, GraphLevel level not None, const node_t[::1] kept):
        """A new level with the labels of this one, whose separator must be among the kept nodes."""
        cdef GraphLevel overlay
        self.kept, level.coarser = kept, None
        with nogil:
            self.coarsen(level, 1, level.n)
            level.restrict_labels(self.workspace)
        overlay, self.kept = <GraphLevel>level.coarser, None
        # The dual then makes one vertex of a heavy piece, instead of a net that nobody would cut.
        overlay.graph.has_costs = True
        overlay.recount(self.workspace)
        return overlay

    cdef int link(self, GraphLevel level, weight_t max_weight) except -1 nogil:
        """A piece has edges only to kept nodes. So its ring needs no more than its root and their neighbours."""
        cdef node_t i, u, v, root
        cdef arc_t e
        memset(&level.image[0], 0, level.n * sizeof(node_t))
        for i in range(self.kept.shape[0]):
            level.image[self.kept[i]] = NONE
        find_roots(level.graph, &level.image[0], self.workspace)
        for i in range(self.kept.shape[0]):
            v = self.kept[i]
            level.image[v] = v
            for e in range(level.graph.xadj[v], level.graph.xadj[v + 1]):
                u = level.graph.adjncy[e]
                root = level.image[u]
                if root not in (NONE, u) and self.states[u] == NONE:
                    self.states[u], self.states[root] = max(self.states[root], root), u
        return 0

    cdef int64_t elect(self, Level level, Chunk chunk) noexcept nogil:
        cdef node_t v
        for v in range(chunk.first, chunk.last):
            self.states[v] = v if self.states[v] == NONE else self.states[v]
        return Clustering.elect(self, level, chunk)

    cdef int contract(self, Level level, node_t clusters) except -1 nogil:
        GraphClustering.contract(self, level, clusters)
        return weigh((<GraphLevel>level.coarser).graph, <GraphLevel>level, self.workspace)


cdef int weigh(Csr coarse, GraphLevel fine, Workspace workspace) except -1 nogil:
    """With the nodes that are in no ring."""
    memset(&coarse.node_weights[0], 0, coarse.n * sizeof(weight_t))
    add_by_group(fine.n, &fine.image[0], &fine.graph.node_weights[0], &coarse.node_weights[0], workspace)
    coarse.close(coarse.n)
    return (<GraphLevel>fine.coarser).reserve()
