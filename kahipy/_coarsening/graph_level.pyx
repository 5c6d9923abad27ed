"""A graph and its separator as a level."""

cimport cython
from libc.stdint cimport int64_t

from kahipy._core.chunks cimport Chunk, Chunks, add_to, pack, split, split_rows
from kahipy._core.distinct cimport place_among
from kahipy._core.separator cimport Cost, Limits, cut_cost
from kahipy._core.typedefs cimport NONE, arc_t, block_t, weight_t
from kahipy._core.workspace cimport Body, Workspace

import numpy as np


@cython.final
cdef class GraphLevel(Level):
    def __init__(self, Csr graph not None, Limits limits not None):
        self.graph = graph
        self.limits = limits
        self.separator = Separator(graph, limits)
        self.reserve()
        self.reserve_solution()

    @classmethod
    def empty(cls, Limits limits not None):
        return GraphLevel(Csr(), limits)

    def load(self, const block_t[::1] labels, bint is_partition=False, Workspace workspace=None):
        """Take over labels in 0..k, with no zones."""
        self.is_partition, self.zoned = is_partition, False
        with nogil:
            self.reserve()
            self.labels[: self.n] = labels[: self.n]
            self.recount(workspace)

    def block_cut_edges(self, *labellings):
        """Keep coarsening from contracting any edge that one of up to two labellings cuts."""
        self.zoned = len(labellings) > 0
        if self.zoned:
            self.reserve_zones()
            zones = np.asarray(self.zones)[: self.n]
            zones[:] = labellings[len(labellings) - 1]
            if len(labellings) > 1:
                labels = self.limits.k + 1
                if labels * labels >= 2**31:  # not all labels of the second fit; the first is always kept apart
                    zones %= (2**31 - 1) // labels
                zones *= labels
                zones += labellings[0]

    def project(self, Workspace workspace not None):
        """Take over the labels of the coarser level, and let go of it."""
        with nogil:
            self.project_labels(workspace)
            self.recount(workspace)
        self.coarser = None

    def coarse_node_array(self):
        return np.array(self.image[: self.n])

    cdef int reserve(self) except -1 nogil:
        self.n, self.total_weight, self.price = self.graph.n, self.graph.total_weight, self.graph.price
        self.separator.reserve_labels()
        self.labels, self.image = self.separator.labels, self.separator.places
        return 0

    cdef int reserve_solution(self) except -1 nogil:
        return self.separator.reserve_counts()

    cdef int64_t size(self) noexcept nogil:
        return self.graph.arcs()

    cdef void split_vertices(self, Chunks* chunks) noexcept nogil:
        split_rows(chunks, <const arc_t*>&self.graph.xadj[0], self.n)

    cdef int recount(self, Workspace workspace) except -1 nogil:
        cdef Chunks chunks
        cdef node_t i
        self.reserve_solution()
        split(&chunks, self.n, 0 if workspace is None or workspace.threads == 1 else self.n // 2 - self.limits.k)
        if chunks.count == 1:
            self.separator.recount()
            return 0
        self.separator.clear_counts()
        workspace.loop(&chunks, <Body>count_chunk, self.separator, self.graph, NULL)
        for i in range(pack(&chunks, &self.separator.pulled[0])):
            self.separator.enrol(self.separator.pulled[i])
        return 0

    cdef Cost cost(self) noexcept nogil:
        return cut_cost(self.separator) if self.is_partition else self.separator.cost()

    cdef weight_t block_weight(self, block_t block) noexcept nogil:
        return self.separator.weights[block]

    cdef int extract(self, Level whole, const node_t* vertices, node_t count, Workspace workspace) except -1 nogil:
        return self.induce((<GraphLevel>whole).graph, vertices, count, &whole.image[0], workspace)

    cdef int induce(
        self, Csr graph, const node_t* nodes, node_t count, node_t* places, Workspace workspace
    ) except -1 nogil:
        cdef node_t i, v, u
        cdef arc_t e, arcs = 0
        for i in range(count):
            v = nodes[i]
            places[v] = i
            arcs += graph.degree(v)
        workspace.work += arcs
        self.graph.reserve(count, arcs)
        self.graph.price_like(graph)
        arcs = self.graph.xadj[0] = 0
        for i in range(count):
            v = nodes[i]
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                u = self.graph.adjncy[arcs] = place_among(nodes, count, places, graph.adjncy[e])
                self.graph.edge_weights[arcs] = graph.edge_weight(e)
                arcs += u < count
            self.graph.xadj[i + 1] = arcs
            self.graph.node_weights[i] = graph.node_weights[v]
            self.graph.node_costs[i] = graph.node_costs[v]
        self.graph.close(count)
        self.zoned = self.is_partition = False
        self.reserve()
        return self.reserve_solution()

    cdef bint has_fixed(self) noexcept nogil:
        return self.graph.has_fixed

    cdef block_t fixed_block(self, node_t v) noexcept nogil:
        return self.graph.fixed_block(v)

    cdef int fix(self, node_t v, block_t block) except -1 nogil:
        if not self.graph.has_fixed:
            self.graph.reserve_fixed()
        self.graph.fixed_blocks[v] = block
        return 0

    cdef node_t borders(self) noexcept nogil:
        return self.separator.size()

    cdef Border border(self, node_t index, Workspace workspace) noexcept nogil:
        return border_at(self.separator, index, workspace)


cdef Border border_at(Separator separator, node_t index, Workspace workspace) noexcept nogil:
    cdef node_t v = separator.members[index]
    cdef arc_t i, degree = separator.graph.degree(v), offset = workspace.rng.below(degree)
    cdef block_t block, first = NONE
    for i in range(offset, offset + degree):
        block = separator.labels[separator.graph.adjncy[separator.graph.xadj[v] + (i if i < degree else i - degree)]]
        if block != separator.k and block != first:
            if first != NONE:
                return Border(first, block)
            first = block
    return Border(first, NONE)


cdef int64_t count_chunk(Separator separator, Csr graph, Chunk chunk, Workspace lane) except -1 nogil:
    """Lists the chunk's separator nodes in `pulled`, from its first node on."""
    cdef node_t members
    cdef block_t block
    for block in range(separator.k + 1):
        lane.block_sums[0, block] = lane.block_sums[1, block] = 0
    members = separator.tally(chunk.first, chunk.last, &lane.block_sums[0, 0], &lane.block_sums[1, 0])
    for block in range(separator.k):
        if lane.block_sums[1, block]:
            add_to(&separator.weights[block], lane.block_sums[0, block], True)
            add_to(&separator.sizes[block], lane.block_sums[1, block], True)
    return members
