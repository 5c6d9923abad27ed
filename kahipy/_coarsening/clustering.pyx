"""One step of coarsening, whichever scheme chooses the clusters."""


cdef class Clustering:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self.ring = workspace.links
        self.contraction = Contraction(workspace)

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
        self.contraction.contract(level, clusters)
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
            clusters += 1
        return clusters
