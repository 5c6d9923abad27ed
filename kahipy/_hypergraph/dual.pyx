"""The dual hypergraph of a graph: edges become vertices, and nodes the nets that join them.

The edges of a clique lie in one block whatever the separator, so they make one vertex. That keeps the dual of
a dense graph small, and gives the rows of a linear program their columns back.
"""

cimport cython
from libc.math cimport log2

from kahipy._core.typedefs cimport NONE, weight_t

import numpy as np

from kahipy._core.dtypes import ARC, NODE
from kahipy._core.memory import room_for

cdef enum:
    MOST_VERTICES = 1 << 30


@cython.final
cdef class Dual:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self.hypergraph = Hypergraph()
        self.tiers = room_for(workspace.capacity, np.uint8)
        self.home = room_for(workspace.capacity, NODE)
        self.first_higher = room_for(workspace.capacity + 1, ARC)
        self.higher = self.owner = room_for(0, NODE)

    cdef int _allocate(self, Csr graph) except -1 with gil:
        self.higher = room_for(graph.arcs() // 2 + graph.n + 1, NODE)
        self.owner = room_for(self.higher.shape[0], NODE)
        self.first_member = room_for(self.higher.shape[0], ARC)
        return 0

    cdef int build(self, Csr graph, const block_t[::1] first, const block_t[::1] second, block_t k) except -1 nogil:
        cdef node_t v
        if graph.arcs() // 2 + graph.n >= self.higher.shape[0]:
            self._allocate(graph)
        for v in range(graph.n):
            self.tiers[v] = 0 if k == NONE or graph.is_protected(v) else 2 * (first[v] == k) + (second[v] == k)
        self._orient(graph)
        self.vertices = 0
        for v in range(graph.n):
            if self.first_higher[v] < self.first_higher[v + 1] or graph.degree(v) == 0:
                self._group_edges(v, 1 if graph.is_protected(v) else self.most_vertices)
        self.first_member[self.vertices] = graph.arcs() // 2
        self.workspace.work += 4 * graph.arcs() + 20 * <arc_t>graph.n
        return self._make_nets(graph)

    cdef void _orient(self, Csr graph) noexcept nogil:
        """Leaves the ranks in workspace.sums."""
        cdef node_t u, v, flip = -self.workspace.rng.below(2)
        cdef arc_t e, end = 0
        for v in range(graph.n):
            self.workspace.sums[v] = <arc_t>self.tiers[v] << 60 | rank(graph, v) << 30 | (v ^ flip) & 0x3FFFFFFF
        for v in range(graph.n):
            self.first_higher[v] = end
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                u = self.higher[end] = graph.adjncy[e]
                end += self.workspace.sums[u] > self.workspace.sums[v]
        self.first_higher[graph.n] = end

    cdef void _group_edges(self, node_t v, int most_vertices) noexcept nogil:
        """Each vertex takes the lowest neighbour that is left, and those adjacent to it. The last takes all."""
        cdef arc_t e, lowest, start = self.first_higher[v], end = self.first_higher[v + 1]
        cdef node_t u, left = most_vertices if self.higher.shape[0] < MOST_VERTICES else 1
        while True:
            self.owner[self.vertices], self.first_member[self.vertices] = v, start
            self.vertices += 1
            left -= 1
            if left == 0 or end - start < 2:
                return
            lowest = start
            for e in range(start + 1, end):
                if self.workspace.sums[self.higher[e]] < self.workspace.sums[self.higher[lowest]]:
                    lowest = e
            u = self.higher[lowest]
            self.workspace.marks.clear()
            self.workspace.marks.add(u)
            for e in range(self.first_higher[u], self.first_higher[u + 1]):
                self.workspace.marks.add(self.higher[e])
            self.workspace.work += end - start + self.first_higher[u + 1] - self.first_higher[u]
            lowest = start
            for e in range(lowest, end):
                u = self.higher[e]
                self.higher[e] = self.higher[start]
                self.higher[start] = u
                start += self.workspace.marks.has(u)
            if start == end:
                return

    cdef int _make_nets(self, Csr graph) except -1 nogil:
        """Counts each node's vertices in workspace.sums, which then says where its next pin goes."""
        cdef node_t v, vertex
        cdef arc_t e, pins, end = 0, edges = graph.arcs() // 2
        cdef weight_t weight
        self.hypergraph.reserve(self.vertices, graph.n, edges + self.vertices + 1)
        self.hypergraph.constrain(graph.has_costs, graph.price, graph.has_fixed)
        for v in range(graph.n):
            self.workspace.sums[v] = 0
        for vertex in range(self.vertices):
            self.hypergraph.weights[vertex] = self.hypergraph.masses[vertex] = 0
            for e in range(self.first_member[vertex], self.first_member[vertex + 1]):
                self.workspace.sums[self.higher[e]] += 1
                self.home[self.higher[e]] = vertex
        for vertex in range(self.vertices):
            self.workspace.sums[self.owner[vertex]] += 1
            self.home[self.owner[vertex]] = vertex
            if graph.has_fixed:
                self.hypergraph.fixed[vertex] = graph.fixed_blocks[self.owner[vertex]]
        for v in range(graph.n):
            pins, weight = self.workspace.sums[v], graph.node_weights[v]
            self.hypergraph.masses[self.home[v]] += weight
            if pins == 1:
                self.hypergraph.weights[self.home[v]] += weight
                self.workspace.sums[v] = edges + self.vertices  # the spare pin, beyond all nets
                continue
            self.workspace.sums[v] = end
            end += pins
            self.hypergraph.costs[self.hypergraph.nets] = graph.node_costs[v]
            self.hypergraph.net_weights[self.hypergraph.nets] = weight
            self.hypergraph.nets += 1
            self.hypergraph.first_pin[self.hypergraph.nets] = end
        for vertex in range(self.vertices):
            add_pin(self, self.owner[vertex], vertex)
            for e in range(self.first_member[vertex], self.first_member[vertex + 1]):
                add_pin(self, self.higher[e], vertex)
        self.hypergraph.close()
        return 0

    cdef block_t block_of(self, Csr graph, node_t vertex, const block_t[::1] labels, block_t k) noexcept nogil:
        cdef node_t v = self.owner[vertex]
        cdef arc_t e
        if graph.fixed_block(v) != NONE:
            return graph.fixed_block(v)
        if labels[v] != k:
            return labels[v]
        for e in range(self.first_member[vertex], self.first_member[vertex + 1]):
            if labels[self.higher[e]] != k:
                return labels[self.higher[e]]
        for e in range(graph.xadj[v], graph.xadj[v + 1]):
            if labels[graph.adjncy[e]] != k:
                return labels[graph.adjncy[e]]
        return 0

    cdef void label_nodes(self, Separator separator) noexcept nogil:
        cdef node_t v, vertex
        cdef arc_t e
        cdef block_t block
        for v in range(separator.graph.n):
            separator.labels[v] = self.hypergraph.labels[self.home[v]]
        for vertex in range(self.vertices):
            block = self.hypergraph.labels[vertex]
            if separator.labels[self.owner[vertex]] != block:
                separator.labels[self.owner[vertex]] = separator.k
            for e in range(self.first_member[vertex], self.first_member[vertex + 1]):
                if separator.labels[self.higher[e]] != block:
                    separator.labels[self.higher[e]] = separator.k
        separator.recount()


cdef inline arc_t rank(Csr graph, node_t v) noexcept nogil:
    """A cut edge falls to its higher end. A protected node ranks lowest, so it is one vertex and no net."""
    if not graph.has_costs:
        return graph.degree(v)
    if graph.is_protected(v):
        return 0
    return <arc_t>(1024 * (64 + log2((graph.degree(v) + 1) / (graph.node_costs[v] + 0.01))))


cdef inline void add_pin(Dual dual, node_t v, node_t vertex) noexcept nogil:
    dual.hypergraph.pins[dual.workspace.sums[v]] = vertex
    dual.workspace.sums[v] += 1
