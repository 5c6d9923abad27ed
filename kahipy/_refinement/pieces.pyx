"""Making blocks connected."""

cimport cython

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport NONE, arc_t
from kahipy._refinement.neighbourhood cimport gain_of

import numpy as np

from kahipy._core.dtypes import NODE

# Flags in a rank, above all weights.
cdef weight_t HOLDS_PROTECTED = 1LL << 60
cdef weight_t HOLDS_FIXED = 1LL << 61
cdef weight_t WEIGHT_BITS = HOLDS_PROTECTED - 1
cdef int BRIDGING_ROUNDS = 3
cdef double BRIDGE_PRICE = 0.3  # what a link may cost, per unit of the weight that it saves from moving


cdef void force(Separator separator, node_t v, block_t target) noexcept nogil:
    cdef arc_t e
    cdef node_t u
    separator.move(v, target)
    for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
        u = separator.graph.adjncy[e]
        if separator.labels[u] == target or separator.labels[u] == separator.k:
            continue
        # Protected nodes are never neighbours, so this goes one step deep.
        if separator.graph.is_protected(u) and separator.graph.may_join(u, target):
            if not separator.graph.is_protected(v):
                force(separator, u, target)
                continue
        separator.move(u, separator.k)


@cython.final
cdef class Pieces:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self.parents = workspace.links
        self.roots = workspace.flow_nodes
        self.ranks = workspace.sums
        self.main = np.empty(workspace.blocks, NODE)

    cdef bint bridge_strays(self, Separator separator) noexcept nogil:
        cdef node_t i
        cdef bint has_bridged
        for _ in range(BRIDGING_ROUNDS):
            if self._survey(separator, False) == 0:
                return False
            has_bridged = False
            for i in range(separator.size() - 1, -1, -1):
                has_bridged |= self._bridge(separator, separator.members[i])
            if not has_bridged:
                break
        return True

    cdef bint _bridge(self, Separator separator, node_t v) noexcept nogil:
        """Offer v to the block of the heaviest stray around it that it would link to another piece."""
        cdef node_t u, root, heaviest = NONE
        cdef block_t block, target = NONE
        cdef weight_t saved = 0
        cdef arc_t e
        self.workspace.marks.clear()
        self.workspace.block_marks.clear()
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            u = separator.graph.adjncy[e]
            block, root = separator.labels[u], self.roots[u]
            if block == separator.k or not self.workspace.marks.add(root):
                continue
            if not self.workspace.block_marks.add(block):
                if root == self.main[block]:
                    root = self.workspace.block_order[block]
                if self.ranks[root] > (0 if heaviest == NONE else self.ranks[heaviest]):
                    heaviest, target = root, block
            self.workspace.block_order[block] = root
        if heaviest == NONE:
            return False
        self.workspace.marks.clear()
        self.workspace.marks.add(self.main[target])
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            u = separator.graph.adjncy[e]
            if separator.labels[u] == target and self.workspace.marks.add(self.roots[u]):
                saved += self.ranks[self.roots[u]] & WEIGHT_BITS
        if -gain_of(separator, v, target) > BRIDGE_PRICE * separator.graph.price * saved:
            return False
        if not separator.absorb(v, target):
            return False
        self.roots[v] = heaviest
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            u = separator.graph.adjncy[e]
            if separator.labels[u] == target:
                self.ranks[self.roots[u]] = 0  # no further link pays in this round
        return True

    cdef void queue_strays(self, Separator separator, double least_share) noexcept nogil:
        cdef node_t i, v
        cdef block_t block
        self._survey(separator, False)
        self.workspace.other_queue.clear()
        for i in range(self.count):
            v = self.workspace.nodes[i]
            if self.roots[v] == v:
                block = separator.labels[v]
                self.ranks[v] &= WEIGHT_BITS
                if v != self.main[block] and self.ranks[v] >= least_share * separator.limits.maximum[block]:
                    self.workspace.other_queue.push(v, self.ranks[v])

    cdef bint dissolve_strays(self, Separator separator, bint spares_protected) noexcept nogil:
        cdef node_t i, v
        cdef block_t block, label = NONE
        if self._survey(separator, spares_protected) == 0:
            return False
        if not spares_protected:
            self._promote_strays(separator)
        self.workspace.marks.clear()
        for block in range(separator.k):
            if self.main[block] != NONE:
                self.workspace.marks.add(self.main[block])
                self.workspace.local_ids[self.main[block]] = block
        for i in range(self.count):
            v = self.workspace.nodes[i]
            if self.parents[v] == v:
                label = self.workspace.local_ids[v] if self.workspace.marks.has(v) else separator.k
            if separator.labels[v] != label:
                separator.move(v, label)
        return True

    cdef node_t _survey(self, Separator separator, bint spares_protected) noexcept nogil:
        """Returns the number of strays. Searches begin at protected nodes, which thus are the last to be trimmed."""
        cdef node_t v, strays = 0
        cdef block_t block
        cdef int free
        cdef weight_t mask = -1 if spares_protected else WEIGHT_BITS
        for block in range(separator.k):
            self.main[block] = NONE
        for v in range(separator.graph.n):
            self.parents[v] = NONE
        self.count = 0
        self.workspace.work += separator.graph.arcs() + 4 * <arc_t>separator.graph.n
        for free in range(not separator.graph.has_costs, 2):
            for v in range(separator.graph.n):
                block = separator.labels[v]
                if self.parents[v] != NONE or block == separator.k or not (free or separator.graph.is_protected(v)):
                    continue
                self.ranks[v] = self._flood(separator, v)
                strays += self.main[block] != NONE
                if self.main[block] == NONE or self.ranks[v] & mask > self.ranks[self.main[block]] & mask:
                    self.main[block] = v
        return strays

    cdef weight_t _flood(self, Separator separator, node_t root) noexcept nogil:
        cdef node_t u, v, head = self.count, tail = head + 1
        cdef arc_t e
        cdef weight_t rank = 0
        self.workspace.nodes[head] = self.parents[root] = root
        while head < tail:
            v = self.workspace.nodes[head]
            head += 1
            rank += separator.graph.node_weights[v]
            self.roots[v] = root
            if separator.graph.is_protected(v):
                rank |= HOLDS_PROTECTED if separator.graph.fixed_block(v) == NONE else HOLDS_FIXED
            for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
                u = separator.graph.adjncy[e]
                if self.parents[u] == NONE and separator.labels[u] != separator.k:
                    self.parents[u] = v
                    self.workspace.nodes[tail] = u
                    tail += 1
        self.count = tail
        return rank

    cdef void _promote_strays(self, Separator separator) noexcept nogil:
        cdef node_t i, v
        cdef block_t block
        cdef weight_t weight
        self.workspace.queue.clear()
        self.workspace.other_queue.clear()
        for block in range(separator.k):
            v = self.main[block]
            if v == NONE or self.ranks[v] < HOLDS_FIXED:
                self.workspace.other_queue.push(block, 1 if v == NONE else -(self.ranks[v] & WEIGHT_BITS))
        for i in range(self.count):
            v = self.workspace.nodes[i]
            if self.parents[v] == v and self.main[separator.labels[v]] != v and self.ranks[v] < HOLDS_FIXED:
                self.workspace.queue.push(v, self.ranks[v] & WEIGHT_BITS)
        while self.workspace.queue.size and self.workspace.other_queue.size:
            weight, block = self.workspace.queue.top_gain(), self.workspace.other_queue.top()
            v = self.workspace.queue.pop()
            if -self.workspace.other_queue.top_gain() < weight <= separator.limits.maximum[block]:
                self.main[self.workspace.other_queue.pop()] = v

    cdef void trim(self, Separator separator) noexcept nogil:
        self.dissolve_strays(separator, True)
        if separator.cost().overload:
            self._survey(separator, True)
            self._cut_leaves(separator, True)
            self._cut_leaves(separator, False)

    cdef void _cut_leaves(self, Separator separator, bint spares_protected) noexcept nogil:
        """Of the search trees, from the far end. A marked node has a child that stays."""
        cdef node_t i, v
        self.workspace.marks.clear()
        for i in range(self.count - 1, -1, -1):
            v = self.workspace.nodes[i]
            if separator.labels[v] == separator.k:
                continue
            if separator.room(separator.labels[v]) >= 0 or self.workspace.marks.has(v):
                self.workspace.marks.add(self.parents[v])
            elif spares_protected and separator.graph.is_protected(v):
                self.workspace.marks.add(self.parents[v])
            else:
                separator.move(v, separator.k)

    cdef void attach_protected(self, Separator separator) noexcept nogil:
        """A block that holds no fixed node yet moves to one that is far away, since a long path costs its flanks."""
        cdef node_t v
        cdef block_t block
        self.workspace.block_marks.clear()
        for v in range(separator.graph.n):
            if separator.graph.fixed_block(v) != NONE and separator.labels[v] != separator.k:
                self.workspace.block_marks.add(separator.labels[v])
        for v in range(separator.graph.n):
            if separator.labels[v] != separator.k or not separator.graph.is_protected(v):
                continue
            block = separator.graph.fixed_block(v)
            if block == NONE:
                if not self._link(separator, v, separator.graph.n):
                    self._begin_block(separator, v)
            elif not self.workspace.block_marks.add(block):
                self._link(separator, v, separator.graph.n)
            elif not self._link(separator, v, separator.sizes[block] // 2):
                self._begin_block(separator, v)

    cdef bint _link(self, Separator separator, node_t v, node_t most_nodes) noexcept nogil:
        """Search breadth first for v's own block, or for any whose limit admits v."""
        cdef block_t label, own = separator.graph.fixed_block(v)
        cdef node_t u, head = 0, tail = 1
        cdef arc_t e
        self.workspace.marks.clear()
        self.workspace.marks.add(v)
        self.workspace.nodes[0] = self.parents[v] = v
        while head < min(tail, most_nodes + 1):
            u = self.workspace.nodes[head]
            head += 1
            self.workspace.work += 2 * separator.graph.degree(u) + 5
            label = separator.labels[u]
            if label == own or (own == NONE and label != separator.k and fits_alone(separator, v, label)):
                while u != v:
                    u = self.parents[u]
                    if not separator.graph.may_join(u, label):
                        return False
                    force(separator, u, label)
                return True
            if head > 1 and touches_fixed(separator.graph, u, own) and own != NONE:
                continue
            for e in range(separator.graph.xadj[u], separator.graph.xadj[u + 1]):
                if self.workspace.marks.add(separator.graph.adjncy[e]):
                    self.parents[separator.graph.adjncy[e]] = u
                    self.workspace.nodes[tail] = separator.graph.adjncy[e]
                    tail += 1
        return False

    cdef void _begin_block(self, Separator separator, node_t v) noexcept nogil:
        """Empty v's own block, or else the lightest without protected nodes, and put v there."""
        cdef block_t block, target = separator.graph.fixed_block(v)
        cdef node_t u
        self.workspace.work += 2 * <arc_t>separator.graph.n
        if target == NONE:
            for block in range(separator.k + 1):
                self.workspace.block_order[block] = False
            for u in range(separator.graph.n):
                if separator.graph.is_protected(u):
                    block = separator.graph.fixed_block(u)
                    self.workspace.block_order[separator.labels[u] if block == NONE else block] = True
            for block in range(separator.k):
                if self.workspace.block_order[block] or not fits_alone(separator, v, block):
                    continue
                if target == NONE or separator.weights[block] < separator.weights[target]:
                    target = block
        if target == NONE:
            return
        for u in range(separator.graph.n):
            if separator.labels[u] == target:
                separator.move(u, separator.k)
        force(separator, v, target)


cdef inline bint fits_alone(Separator separator, node_t v, block_t block) noexcept nogil:
    return separator.graph.node_weights[v] <= separator.limits.maximum[block]


cdef inline bint touches_fixed(Csr graph, node_t v, block_t own) noexcept nogil:
    """Whether a neighbour is fixed to another block."""
    cdef arc_t e
    for e in range(graph.xadj[v], graph.xadj[v + 1]):
        if not graph.may_join(graph.adjncy[e], own):
            return True
    return False
