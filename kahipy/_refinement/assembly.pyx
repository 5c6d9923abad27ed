"""A separator seen as the components that it leaves, for searches that merge and split them."""

cimport cython

from kahipy._core.separator cimport Limits
from kahipy._core.typedefs cimport arc_t

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE, WEIGHT
from kahipy._core.memory import room_for, room_to_fill

cdef weight_t CONFLICT = 1LL << 62


@cython.final
cdef class Assembly:
    def __init__(self, Workspace workspace not None, Csr graph not None, block_t reserved):
        self.workspace = workspace
        self.graph = graph
        self.reserved = reserved
        self.cut = reserved + graph.n + 1
        self.state = Separator(graph, Limits(self.cut))
        self.state.reserve()
        self.splits = Splits(graph.n, self.cut, is_rationed=False)
        self.seen = Marks(self.cut)
        self.costs = room_to_fill(self.cut + 1, WEIGHT)
        self.anchors, self.anchored_to = np.empty((2, (self.cut + 1) * graph.has_fixed), NODE)
        self.contact = room_for(self.cut, WEIGHT)
        self.spare = room_to_fill(self.cut, BLOCK)
        self.is_listed = room_to_fill(self.cut, np.uint8)
        self.around = room_for(self.cut, BLOCK)
        self.stack = room_for(graph.n + 1, NODE)

    cdef void clear(self) noexcept nogil:
        cdef node_t v
        cdef block_t label
        for v in range(self.graph.n):
            self.state.labels[v] = self.cut
        self.state.recount()
        self.spares = self.cut - self.reserved
        for label in range(self.cut):
            self.costs[label] = 0
            self.spare[label], self.is_listed[label] = self.cut - 1 - label, True
        self.costs[self.cut] = self.graph.total_cost
        self.anchors[:] = 0
        self.workspace.work += 4 * <arc_t>self.graph.n

    cdef void relabel(self, node_t v, block_t label) noexcept nogil:
        cdef block_t old = self.state.labels[v]
        cdef node_t height = 1
        cdef arc_t e
        self.stack[0] = v
        self.move(v, label)
        while height and self.state.sizes[old]:
            height -= 1
            v = self.stack[height]
            self.workspace.work += self.graph.degree(v) + 8
            for e in range(self.graph.xadj[v], self.graph.xadj[v + 1]):
                if self.state.labels[self.graph.adjncy[e]] == old:
                    self.stack[height] = self.graph.adjncy[e]
                    self.move(self.stack[height], label)
                    height += 1

    cdef void take(self, node_t v, block_t label, const block_t[::1] model) noexcept nogil:
        cdef node_t u, height = 1
        cdef arc_t e
        self.stack[0] = v
        self.move(v, label)
        while height:
            height -= 1
            v = self.stack[height]
            self.workspace.work += self.graph.degree(v) + 8
            for e in range(self.graph.xadj[v], self.graph.xadj[v + 1]):
                u = self.graph.adjncy[e]
                if model[u] == model[v] and self.state.labels[u] == self.cut:
                    self.move(u, label)
                    self.stack[height] = u
                    height += 1

    cdef weight_t survey(self, node_t v) noexcept nogil:
        cdef weight_t weight = self.graph.node_weights[v]
        cdef block_t piece, block = self.graph.fixed_block(v)
        cdef node_t u
        cdef arc_t e
        self.seen.clear()
        self.count = 0
        self.workspace.work += 2 * self.graph.degree(v) + 10
        for e in range(self.graph.xadj[v], self.graph.xadj[v + 1]):
            u = self.graph.adjncy[e]
            piece = self.state.labels[u]
            if piece == self.cut:
                continue
            if self.seen.add(piece):
                self.around[self.count], self.contact[piece] = piece, 0
                self.count += 1
                weight += self.state.weights[piece]
                if self.graph.has_fixed and self.anchors[piece]:
                    weight |= CONFLICT * (block not in (NONE, self.anchored_to[piece]))
                    block = self.anchored_to[piece]
            self.contact[piece] += self.graph.node_costs[u]
        self.joining = self.count
        return weight

    cdef void pull(self, node_t v) noexcept nogil:
        cdef block_t i, piece
        cdef node_t u
        cdef arc_t e
        self.state.pulls = 0
        if self.joining == self.count:
            return
        self.seen.clear()
        for i in range(self.joining, self.count):
            self.seen.add(self.around[i])
        self.workspace.work += self.graph.degree(v) + 20
        for e in range(self.graph.xadj[v], self.graph.xadj[v + 1]):
            u = self.graph.adjncy[e]
            piece = self.state.labels[u]
            if piece != self.cut and self.seen.has(piece):
                self._lift(u)
        self._part()

    cdef void evict(self, node_t v) noexcept nogil:
        self.state.pulls = 0
        self._lift(v)
        self._part()

    cdef void rollback(self) noexcept nogil:
        cdef node_t i, v
        self.workspace.work += 4 * <arc_t>self.state.changes
        for i in range(self.state.changes):
            v = self.state.changed[i]
            if self.state.labels[v] != self.state.committed[v] - 1:
                self.move(v, self.state.committed[v] - 1)
        self.state.commit()

    cdef void _lift(self, node_t v) noexcept nogil:
        self.state.pulled[self.state.pulls], self.state.pulled_from[self.state.pulls] = v, self.state.labels[v]
        self.state.pulls += 1
        self.move(v, self.cut)
        self.workspace.work += self.graph.degree(v) + 8

    cdef void _part(self) noexcept nogil:
        """Give a new label to each piece that the pulled nodes have set free."""
        cdef node_t i, v, loose = self.splits.by_pulls(self.state, self.workspace)
        self.workspace.work += 6 * <arc_t>loose
        for i in range(loose):
            v = self.splits.nodes[i]
            if self.splits.leader(v) == v:
                self.move(v, self.new_label())
        for i in range(loose):
            v = self.splits.nodes[i]
            if self.splits.leader(v) != v:
                self.move(v, self.state.labels[self.splits.leader(v)])

    cdef void join(self, node_t v, block_t label) noexcept nogil:
        cdef block_t i, piece
        cdef arc_t e
        if label == NONE:
            label = self.around[0] if self.joining else self.new_label()
            for i in range(1, self.joining):
                if self.state.sizes[self.around[i]] > self.state.sizes[label]:
                    label = self.around[i]
        self.move(v, label)
        if self.joining == 0 or (self.joining == 1 and self.around[0] == label):
            return
        self.workspace.work += self.graph.degree(v)
        for e in range(self.graph.xadj[v], self.graph.xadj[v + 1]):
            piece = self.state.labels[self.graph.adjncy[e]]
            if piece != label and piece != self.cut:
                self.relabel(self.graph.adjncy[e], label)
