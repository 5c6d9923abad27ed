"""The labels of a graph's nodes, with block weights and undo."""

cimport cython

from kahipy._core.typedefs cimport arc_t, with_room_to_grow

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE, WEIGHT
from kahipy._core.memory import dense_zeros, room_for, room_to_fill, sparse_zeros

cdef weight_t LARGEST_SHORTFALL = 1LL << 62
BREACH = LARGEST_SHORTFALL
cdef node_t SAMPLES = 64
cdef node_t[::1] NOTHING = np.empty(0, NODE)


@cython.final
cdef class Limits:
    """Equal limits for k blocks. Kernels that solve subproblems rewrite them, and may lower k."""

    def __init__(self, block_t k, weight_t maximum=0, weight_t minimum=0):
        self.k = k
        self.maximum, self.minimum, self.target = [
            np.full(k, each, WEIGHT) if each else sparse_zeros(k, WEIGHT) for each in (maximum, minimum, maximum)
        ]
        self.stretch = 1

    def set_each(self, maxima, minima):
        self.maximum = np.array(maxima, WEIGHT)
        self.minimum = np.array(minima, WEIGHT)
        self.target = np.array(maxima, WEIGHT)

    cpdef void aim(self, double weight, double cut, double slack) noexcept nogil:
        """Set the targets for a graph of this weight whose separator should weigh about `cut`.

        Full blocks have less border for their weight. So all room beyond `slack` times the weight is
        taken from the last blocks, down to their minimum.
        """
        cdef block_t block
        cdef double taken, spare = cut - weight * (1 + slack)
        self.stretch = weight / (weight - cut) if 2 * cut < weight else 2
        for block in range(self.k):
            spare += self.maximum[block]
        for block in range(self.k - 1, -1, -1):
            taken = min(max(spare, 0), self.maximum[block] - self.minimum[block]) if block else 0
            self.target[block] = self.maximum[block] - <weight_t>taken
            spare -= taken


@cython.final
cdef class Separator:
    def __init__(self, Csr graph not None, Limits limits not None):
        self.graph = graph
        self.limits = limits
        self.k = limits.k
        self.weights = dense_zeros(limits.maximum.shape[0] + 1, WEIGHT)
        self.sizes = dense_zeros(limits.maximum.shape[0] + 1, WEIGHT)
        self.release()

    @staticmethod
    def part(node_t capacity, block_t blocks):
        """One with lists of its own, which is to borrow the graph and the arrays by node of another."""
        cdef Separator part = Separator(Csr(), Limits(blocks))
        part._allocate_lists(capacity)
        return part

    def load(self, const block_t[::1] labels):
        """Take over labels in 0..k."""
        cdef node_t v
        self.reserve()
        with nogil:
            for v in range(self.graph.n):
                self.labels[v] = labels[v]
            self.recount()

    def label_array(self):
        labels = room_to_fill(self.graph.n, BLOCK)
        labels[:] = self.labels[: self.graph.n]
        return labels

    def member_array(self):
        return np.array(self.members[: self.size()])

    def weight_array(self):
        """The weights of the blocks, then that of the separator."""
        return np.array(self.weights[: self.k + 1])

    def costs(self):
        """Overload, shortfall and separator weight."""
        cdef Cost cost = self.cost()
        return cost.overload, cost.shortfall, cost.weight

    cdef int reserve(self) except -1 nogil:
        self.reserve_labels()
        return self.reserve_counts()

    cdef int reserve_labels(self) except -1 nogil:
        self.k = self.limits.k
        if self.graph.n >= self.labels.shape[0]:
            with gil:
                self.labels, self.places = [room_to_fill(with_room_to_grow(self.graph.n), NODE) for _ in range(2)]
        return 0

    cdef int reserve_counts(self) except -1 nogil:
        cdef node_t capacity = self.labels.shape[0]
        if self.slot.shape[0] < capacity:
            with gil:
                self._allocate_lists(capacity)
                self.slot, self.committed, self.changes = room_to_fill(capacity, NODE), dense_zeros(capacity, BLOCK), 0
        return 0

    cdef void release(self) noexcept with gil:
        self.labels = self.places = self.slot = self.committed = NOTHING

    cdef int _allocate_lists(self, node_t capacity) except -1:
        cdef node_t[:, ::1] lists = room_for(4 * <arc_t>capacity, NODE).reshape(4, capacity)
        self.members, self.changed, self.pulled, self.pulled_from = lists[0], lists[1], lists[2], lists[3]
        return 0

    cdef void recount(self) noexcept nogil:
        """Rebuild everything from labels that were written directly."""
        cdef node_t i, members
        self.clear_counts()
        members = self.tally(0, self.graph.n, &self.weights[0], &self.sizes[0])
        self.weights[self.k] = self.sizes[self.k] = 0
        for i in range(members):
            self.enrol(self.pulled[i])

    cdef void clear_counts(self) noexcept nogil:
        cdef block_t block
        self.commit()
        for block in range(self.k + 1):
            self.weights[block] = self.sizes[block] = 0

    cdef node_t tally(self, node_t first, node_t last, weight_t* weights, weight_t* sizes) noexcept nogil:
        cdef node_t v, end = first
        cdef block_t block, k = self.k
        for v in range(first, last):
            block = self.labels[v]
            self.pulled[end] = v
            end += block == k
            weights[block] += self.graph.node_weights[v]
            sizes[block] += 1
        return end - first

    cpdef void commit(self) noexcept nogil:
        cdef node_t i
        for i in range(self.changes):
            self.committed[self.changed[i]] = 0
        self.changes = 0

    cpdef void rollback(self) noexcept nogil:
        """Return to the last commit."""
        cdef node_t i, v
        for i in range(self.changes):
            v = self.changed[i]
            if self.labels[v] != self.committed[v] - 1:
                self.move(v, self.committed[v] - 1)
        self.commit()

    cpdef bint absorb(self, node_t v, block_t target) noexcept nogil:
        """Move separator node v into a block, and its neighbours in other blocks into the separator.

        Refuses, with nothing changed, to misplace a fixed node, to pull a protected one, to leave a
        block empty or too light, or to begin a second piece of a connected block.
        """
        cdef arc_t e
        cdef node_t u, i, pulls = 0
        cdef block_t block, k = self.k
        if not self.graph.may_join(v, target):
            return False
        if self.limits.connected and self.sizes[target] and not touches(self, v, target):
            return False
        for e in range(self.graph.xadj[v], self.graph.xadj[v + 1]):
            u = self.graph.adjncy[e]
            block = self.labels[u]
            self.pulled[pulls] = u
            self.pulled_from[pulls] = block
            pulls += (block != k) & (block != target)
        for i in range(pulls):
            if not self.can_spare(self.pulled_from[i], self.pulled[i]):
                for u in range(i):
                    self.move(self.pulled[u], self.pulled_from[u])
                return False
            self.move(self.pulled[i], k)
        self.move(v, target)
        self.pulls = pulls
        return True

    cpdef weight_t cut_weight(self) noexcept nogil:
        """The weight that no block holds. Without costs, that is weight()."""
        cdef weight_t weight = self.graph.total_weight
        cdef block_t block
        for block in range(self.k):
            weight -= self.weights[block]
        return weight

    cdef int64_t arcs(self) noexcept nogil:
        cdef int64_t i, arcs = 0, step = self.size() // SAMPLES + 1
        for i in range((self.size() + step - 1) // step):
            arcs += self.graph.degree(self.members[i * step])
        return arcs * step

    cdef Cost cost(self) noexcept nogil:
        cdef Cost cost = Cost(0, 0, self.weight())
        cdef block_t block
        for block in range(self.k):
            cost.overload += max(-self.room(block), 0)
            cost.shortfall += max(-self.surplus(block), 0) + (self.sizes[block] == 0 and not self.limits.may_be_empty)
        if cost.weight >= self.graph.penalty:
            cost.shortfall = LARGEST_SHORTFALL
        return cost

    cdef block_t roomiest_block(self) noexcept nogil:
        cdef block_t block, best = 0
        for block in range(1, self.k):
            if self.room(block) > self.room(best):
                best = block
        return best


cdef Cost cut_cost(Separator partition) noexcept nogil:
    cdef Cost cost = Cost(0, 0, 0)
    cdef node_t v
    cdef arc_t e
    cdef block_t block
    for block in range(partition.k):
        cost.overload += max(-cut_room(partition, block), 0)
    for v in range(partition.graph.n):
        block = partition.labels[v]
        for e in range(partition.graph.xadj[v], partition.graph.xadj[v + 1]):
            cost.weight += partition.graph.edge_weight(e) * (partition.labels[partition.graph.adjncy[e]] > block)
    return cost


cdef bint touches(Separator separator, node_t v, block_t block) noexcept nogil:
    cdef arc_t e
    for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
        if separator.labels[separator.graph.adjncy[e]] == block:
            return True
    return False
