"""Taking over gains that were made on another copy of a separator.

Each change is checked against the separator as it is now, so a stale or conflicting one can only be refused.
"""

cimport cython
from libc.stdint cimport int64_t

from kahipy._core.separator cimport Cost, Separator, cheaper
from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE
from kahipy._core.memory import room_to_fill


cdef bint try_labels(
    Separator separator, const node_t[::1] nodes, const block_t[::1] labels, node_t count
) noexcept nogil:
    cdef Cost before = separator.cost(), after
    cdef node_t i
    cdef bint accepted
    for i in range(count):
        if separator.labels[nodes[i]] != labels[i]:
            separator.move(nodes[i], labels[i])
    after = separator.cost()
    accepted = cheaper(after, before) and separates(separator)
    if not accepted:
        separator.rollback()
    separator.commit()
    return accepted


cdef bint separates(Separator separator) noexcept nogil:
    """Whether no node that was moved since the last commit is misplaced or touches another block."""
    cdef node_t i, v
    cdef arc_t e
    cdef block_t block
    for i in range(separator.changes):
        v = separator.changed[i]
        if separator.labels[v] != separator.k:
            if not separator.graph.may_join(v, separator.labels[v]):
                return False
            for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
                block = separator.labels[separator.graph.adjncy[e]]
                if block != separator.labels[v] and block != separator.k:
                    return False
    return True


@cython.final
cdef class Crossover:
    """Partition crossover. A piece is a connected set of nodes whose labels differ, and pieces that share a block
    form a region. A region can change sides whatever the others do.
    """

    cdef Workspace workspace
    cdef node_t[::1] nodes  # piece by piece
    cdef node_t[::1] first  # of each piece in `nodes`, and the end of the last
    cdef node_t[::1] parent  # the regions, as a union-find forest of pieces
    cdef node_t[::1] following  # a ring of each region's pieces
    cdef node_t[::1] piece_in  # per block, some piece that changes it
    cdef node_t[::1] trial_nodes
    cdef block_t[::1] trial_labels

    def __init__(self, Workspace workspace not None):
        self.workspace = workspace

    def __call__(self, Separator separator not None, const node_t[::1] nodes, const block_t[::1] labels):
        """Of the labels for these nodes, take each region that gains, and of the others each piece that gains."""
        cdef node_t piece, pieces, count = nodes.shape[0]
        cdef bint was_widened
        lists = room_to_fill(5 * (<int64_t>count + 1), NODE).reshape(5, -1)
        self.nodes, self.first, self.parent, self.following, self.trial_nodes = lists
        self.trial_labels = room_to_fill(count, BLOCK)
        self.piece_in = np.full(separator.k, NONE, NODE)
        with nogil:
            was_widened = self.workspace.widen(separator.graph.n, count)
            pieces = self._find_pieces(separator, nodes, labels)
            for piece in range(pieces):
                if self.parent[piece] == piece:
                    self._try(separator, piece, True)
            for piece in range(pieces):
                if self.following[piece] != piece:
                    self._try(separator, piece, False)
            self.workspace.narrow(was_widened)

    cdef node_t _find_pieces(
        self, Separator separator, const node_t[::1] nodes, const block_t[::1] labels
    ) noexcept nogil:
        """Leaves each differing node's new label in separator.places."""
        cdef node_t i, u, v, head = 0, tail = 0, pieces = 0
        cdef arc_t e
        self.workspace.marks.clear()
        self.workspace.locked.clear()
        for i in range(nodes.shape[0]):
            if separator.labels[nodes[i]] != labels[i]:
                self.workspace.marks.add(nodes[i])
                separator.places[nodes[i]] = labels[i]
        for i in range(nodes.shape[0]):
            if not self.workspace.marks.has(nodes[i]) or not self.workspace.locked.add(nodes[i]):
                continue
            self.first[pieces] = tail
            self.parent[pieces] = self.following[pieces] = pieces
            self.nodes[tail] = nodes[i]
            tail += 1
            while head < tail:
                v = self.nodes[head]
                head += 1
                self._join(separator, pieces, separator.labels[v])
                self._join(separator, pieces, separator.places[v])
                self.workspace.work += separator.graph.degree(v) + 10
                for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
                    u = separator.graph.adjncy[e]
                    if self.workspace.marks.has(u) and self.workspace.locked.add(u):
                        self.nodes[tail] = u
                        tail += 1
            pieces += 1
        self.first[pieces] = tail
        return pieces

    cdef void _join(self, Separator separator, node_t piece, block_t block) noexcept nogil:
        """The newest piece becomes the root of the region that has the block."""
        if block == separator.k or self.piece_in[block] == piece:
            return
        cdef node_t next, root = self.piece_in[block]
        self.piece_in[block] = piece
        while root != NONE and root != piece:
            next, self.parent[root] = self.parent[root], piece
            if next == root:
                self.following[root], self.following[piece] = self.following[piece], self.following[root]
                return
            root = next

    cdef void _try(self, Separator separator, node_t start, bint whole_region) noexcept nogil:
        cdef node_t i, v, count = 0, piece = start
        cdef weight_t gain = 0
        cdef block_t k = separator.k
        while True:
            for i in range(self.first[piece], self.first[piece + 1]):
                v = self.trial_nodes[count] = self.nodes[i]
                self.trial_labels[count] = separator.places[v]
                gain += separator.graph.node_costs[v] * (separator.labels[v] == k)
                gain -= separator.graph.node_costs[v] * (self.trial_labels[count] == k)
                count += 1
            piece = self.following[piece]
            if piece == start or not whole_region:
                break
        if gain > 0 or whole_region:
            try_labels(separator, self.trial_nodes, self.trial_labels, count)
