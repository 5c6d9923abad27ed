"""The contraction hierarchy."""

cimport cython

from kahipy._core.separator cimport Limits
from kahipy._core.typedefs cimport NONE, arc_t

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE
from kahipy._core.memory import room_for


@cython.final
cdef class Level:
    def __init__(self, Csr graph not None, Limits limits not None):
        self.graph = graph
        self.separator = Separator(graph, limits)
        self.capacity = NONE
        self.reserve()

    def load(self, labels, bint is_partition=False):
        self.separator.load(labels)
        self.is_partition = is_partition

    def block_cut_edges(self, *labellings):
        """Keep coarsening from contracting any edge that one of up to two labellings cuts."""
        self.zoned = len(labellings) > 0
        if self.zoned:
            zones = np.asarray(self.zones)[: self.graph.n]
            zones[:] = labellings[len(labellings) - 1]
            if len(labellings) > 1:
                # Past 46340 blocks, not all labels of the second fit; the first is always kept apart.
                labels = self.separator.limits.k + 1
                zones %= (2**31 - 1) // labels
                zones *= labels
                zones += labellings[0]

    def coarse_node_array(self):
        return np.array(self.coarse_node[: self.graph.n])

    cdef int reserve(self) except -1 nogil:
        self.separator.reserve()
        if self.separator.capacity != self.capacity:
            self._allocate(self.separator.capacity)
        return 0

    cdef int _allocate(self, node_t capacity) except -1 with gil:
        self.coarse_node = room_for(capacity, NODE)
        self.saved_labels = room_for(capacity, BLOCK)
        self.zones = room_for(capacity, BLOCK)
        self.capacity = capacity
        return 0

    cdef int add_coarser(self) except -1 with gil:
        self.coarser = Level(Csr(), self.separator.limits)
        return 0

    cdef int skip_coarser(self) except -1 with gil:
        """Free the next level, and map to the one below it."""
        cdef node_t v
        for v in range(self.graph.n):
            self.coarse_node[v] = self.coarser.coarse_node[self.coarse_node[v]]
        self.coarser = self.coarser.coarser
        return 0

    cdef void restrict_labels(self) noexcept nogil:
        """Hand the labels down, and which nodes are fixed. The zones must have kept different labels apart."""
        cdef node_t v
        for v in range(self.graph.n):
            self.coarser.separator.labels[self.coarse_node[v]] = self.separator.labels[v]
        if self.graph.has_fixed:
            self.coarser.graph.reserve_fixed()
            for v in range(self.graph.n):
                if self.graph.fixed_blocks[v] != NONE:
                    self.coarser.graph.fixed_blocks[self.coarse_node[v]] = self.graph.fixed_blocks[v]
        self.coarser.separator.recount()
        self.coarser.is_partition = self.is_partition

    cdef void project_labels(self) noexcept nogil:
        cdef node_t v
        for v in range(self.graph.n):
            self.separator.labels[v] = self.coarser.separator.labels[self.coarse_node[v]]
        self.separator.recount()
        self.is_partition = self.coarser.is_partition

    cdef void save_labels(self) noexcept nogil:
        cdef node_t v
        for v in range(self.graph.n):
            self.saved_labels[v] = self.separator.labels[v]

    cdef void restore_labels(self) noexcept nogil:
        cdef node_t v
        for v in range(self.graph.n):
            self.separator.labels[v] = self.saved_labels[v]
        self.separator.recount()

    cdef int extract(self, Csr graph, node_t[::1] nodes, node_t count, Workspace workspace) except -1 nogil:
        """Become the subgraph induced by nodes[:count], numbered in that order. None of them is fixed."""
        cdef node_t i, v, u
        cdef arc_t e, arcs = 0
        workspace.marks.clear()
        for i in range(count):
            v = nodes[i]
            workspace.marks.add(v)
            workspace.local_ids[v] = i
            arcs += graph.degree(v)
        workspace.work += arcs
        self.graph.reserve(count, arcs)
        self.graph.price_like(graph)
        arcs = self.graph.xadj[0] = 0
        for i in range(count):
            v = nodes[i]
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                u = graph.adjncy[e]
                self.graph.adjncy[arcs] = workspace.local_ids[u]
                self.graph.edge_weights[arcs] = graph.edge_weight(e)
                arcs += workspace.marks.has(u)
            self.graph.xadj[i + 1] = arcs
            self.graph.node_weights[i] = graph.node_weights[v]
            self.graph.node_costs[i] = graph.node_costs[v]
        self.graph.close(count)
        self.zoned = False
        return self.reserve()
