"""From an edge partition to a separator: a minimum-weight vertex cover of each pair's cut edges."""

cimport cython

from kahipy._core.typedefs cimport NONE
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.flow.network cimport MAX_ARCS, SINK, SOURCE

import numpy as np

from kahipy._core.dtypes import NODE

cdef enum:
    NEXT = 2

cdef long long NO_LIMIT = 1LL << 62


@cython.final
cdef class VertexCover(Refiner):
    """Takes any labels, and leaves a valid separator. It does not look at the limits."""

    def __init__(self, Workspace workspace not None):
        super().__init__(workspace)
        self.network = workspace.shared(Network)
        self.first_node = np.empty(workspace.blocks + 1, NODE)
        self.first_edge = np.empty(workspace.blocks, NODE)
        self.next_node = workspace.links
        self.degrees = workspace.flow_nodes
        self.edges = np.empty((1024, 3), NODE)

    cdef int refine(self, Separator partition) except -1 nogil:
        cdef block_t i, block
        cdef node_t v
        for block in range(partition.k + 1):
            self.first_node[block] = NONE
        for v in range(partition.graph.n - 1, -1, -1):
            self.next_node[v] = self.first_node[partition.labels[v]]
            self.first_node[partition.labels[v]] = v
        for block in range(partition.k - 1):
            for i in range(self._list_cut_edges(partition, block)):
                self._cover_pair(partition, block, self.workspace.block_order[i])
        partition.commit()
        self.workspace.work += partition.graph.arcs()
        return self.network.close()

    cdef block_t _list_cut_edges(self, Separator partition, block_t block) except -1 nogil:
        """List the edges to higher blocks, and those blocks in workspace.block_order. Return their number."""
        cdef node_t v = self.first_node[block], count = 0  # edges, of which a graph has fewer than 2**31
        cdef arc_t e
        cdef block_t other, others = 0
        self.workspace.block_marks.clear()
        while v != NONE:
            for e in range(partition.graph.xadj[v], partition.graph.xadj[v + 1]):
                other = partition.labels[partition.graph.adjncy[e]]
                if other <= block or other == partition.k:
                    continue
                if self.workspace.block_marks.add(other):
                    self.workspace.block_order[others] = other
                    self.first_edge[other] = NONE
                    others += 1
                if count == self.edges.shape[0]:
                    self._double_edges()
                self.edges[count, 0] = v
                self.edges[count, 1] = partition.graph.adjncy[e]
                self.edges[count, NEXT] = self.first_edge[other]
                self.first_edge[other] = count
                count += 1
            v = self.next_node[v]
        return others

    cdef int _double_edges(self) except -1 with gil:
        self.edges = np.concatenate((self.edges, self.edges))
        return 0

    cdef node_t _number_ends(self, Separator partition, block_t other, arc_t* arcs) noexcept nogil:
        """Number the ends of the edges that earlier pairs left uncovered, and count their degrees."""
        cdef node_t v, end, count = 0, edge = self.first_edge[other]
        self.workspace.marks.clear()
        while edge != NONE:
            if partition.labels[self.edges[edge, 0]] != partition.k:
                for end in range(2):
                    v = self.edges[edge, end]
                    if self.workspace.marks.add(v):
                        self.workspace.local_ids[v] = count
                        self.workspace.nodes[count] = v
                        self.degrees[count] = 0
                        count += 1
                    self.degrees[self.workspace.local_ids[v]] += 1
                arcs[0] += 2
            edge = self.edges[edge, NEXT]
        return count

    cdef int _cover_pair(self, Separator partition, block_t block, block_t other) except -1 nogil:
        cdef arc_t arcs = 0
        cdef node_t i, edge = self.first_edge[other], count = self._number_ends(partition, other, &arcs)
        # The cut nearest the sink favours that block's nodes, so the fuller block is the sink.
        cdef block_t fuller = block if partition.room(block) < partition.room(other) else other
        cdef int side
        if count + arcs >= MAX_ARCS:
            return self._cover_by_side(partition, count, fuller)
        self.network.reset(count, arcs)
        for i in range(count):
            self.network.add_node(partition.graph.node_costs[self.workspace.nodes[i]], self.degrees[i])
        while edge != NONE:
            if partition.labels[self.edges[edge, 0]] != partition.k:
                self.network.add_edge(
                    self.workspace.local_ids[self.edges[edge, 0]], self.workspace.local_ids[self.edges[edge, 1]]
                )
            edge = self.edges[edge, NEXT]
        for i in range(count):
            side = SINK if partition.labels[self.workspace.nodes[i]] == fuller else SOURCE
            self.network.add_terminal(2 * i + side, side)
        self.network.maximise(NO_LIMIT, NO_LIMIT)
        self.network.relabel_globally()
        for i in range(count):
            if self.network.height[2 * i + SINK] < 2 * count <= self.network.height[2 * i + SOURCE]:
                partition.move(self.workspace.nodes[i], partition.k)
        self.workspace.work += self.network.work + 4 * arcs
        return 0

    cdef int _cover_by_side(self, Separator partition, node_t count, block_t block) noexcept nogil:
        """For a cut whose arcs a network's 32-bit indices cannot number: take all ends in one block."""
        cdef node_t i
        for i in range(count):
            if partition.labels[self.workspace.nodes[i]] == block:
                partition.move(self.workspace.nodes[i], partition.k)
        return 0
