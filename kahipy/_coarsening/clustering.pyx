"""Contraction of clusters, whichever scheme chose them."""

from kahipy._core.csr cimport Csr


cdef class Clustering:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self.ring = workspace.links
        self.arc_to = workspace.sums

    def __call__(self, Level level not None, weight_t max_weight):
        """Contract `level` once, and return the coarser level."""
        with nogil:
            self.coarsen(level, max_weight)
        return level.coarser

    cdef void begin_cycle(self) noexcept nogil:
        pass

    cdef int cluster(self, Level level, weight_t max_weight) except -1 nogil:
        with gil:
            raise NotImplementedError

    cdef node_t coarsen(self, Level level, weight_t max_weight) except -1 nogil:
        cdef node_t v, clusters
        for v in range(level.graph.n):
            self.ring[v] = NONE
        self.cluster(level, max_weight)
        clusters = self._number_clusters(level)
        if level.coarser is None:
            level.add_coarser()
        level.coarser.graph.reserve(clusters, level.graph.arcs())
        self._contract(level, clusters)
        level.coarser.reserve()
        level.coarser.zoned = level.zoned
        if level.zoned:
            for v in range(clusters):
                level.coarser.zones[v] = level.zones[self.workspace.nodes[v]]
        self.workspace.work += 2 * level.graph.arcs() + 10 * <arc_t>level.graph.n
        return clusters

    cdef node_t _number_clusters(self, Level level) noexcept nogil:
        """Number the clusters by first member, which keeps locality; list those in workspace.nodes."""
        cdef node_t v, u, clusters = 0
        for v in range(level.graph.n):
            level.coarse_node[v] = NONE
        for v in range(level.graph.n):
            if level.coarse_node[v] != NONE:
                continue
            if self.ring[v] == NONE:
                self.ring[v] = v
            level.coarse_node[v] = clusters
            u = self.ring[v]
            while u != v:
                level.coarse_node[u] = clusters
                u = self.ring[u]
            self.workspace.nodes[clusters] = v
            self.arc_to[clusters] = NONE
            clusters += 1
        return clusters

    cdef void _contract(self, Level level, node_t clusters) noexcept nogil:
        cdef node_t cluster, first, v
        cdef arc_t start, end = 0, spare = level.graph.arcs()
        cdef weight_t weight
        level.coarser.graph.xadj[0] = 0
        for cluster in range(clusters):
            start = end
            weight = 0
            # Edges inside the cluster add up in the spare arc, which saves a branch per arc.
            self.arc_to[cluster] = spare
            level.coarser.graph.edge_weights[spare] = 0
            v = first = self.workspace.nodes[cluster]
            while True:
                weight += level.graph.node_weights[v]
                end = merge_arcs(self, level, level.graph, level.coarser.graph, v, start, end)
                v = self.ring[v]
                if v == first:
                    break
            self.arc_to[cluster] = NONE
            level.coarser.graph.node_weights[cluster] = weight
            level.coarser.graph.xadj[cluster + 1] = end
        level.coarser.graph.close(clusters)


cdef inline arc_t merge_arcs(
    Clustering clustering, Level level, Csr fine, Csr coarse, node_t v, arc_t start, arc_t end
) noexcept nogil:
    """Add v's arcs to the coarse arcs start..end-1, and return the new end."""
    cdef arc_t e, at, new
    cdef node_t neighbour
    for e in range(fine.xadj[v], fine.xadj[v + 1]):
        neighbour = level.coarse_node[fine.adjncy[e]]
        at = clustering.arc_to[neighbour]
        new = at < start
        at += (end - at) & -new
        coarse.edge_weights[end] = 0
        coarse.edge_weights[at] += fine.edge_weight(e)
        coarse.adjncy[at] = neighbour
        clustering.arc_to[neighbour] = at
        end += new
    return end
