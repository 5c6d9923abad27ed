cimport cython
from libc.stdint cimport int64_t

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport NONE, block_t, node_t, weight_t


@cython.final
cdef class Limits:
    # Block b must weigh at most maximum[b], and should weigh at least minimum[b] and have a node.
    # An initial partition gives b a share in proportion to target[b].
    cdef readonly block_t k
    cdef weight_t[::1] maximum
    cdef weight_t[::1] minimum
    cdef weight_t[::1] target
    # A block of an edge partition may be this many times its limit: the separator will thin it.
    cdef public double stretch
    cdef public bint connected  # every block must be. Refiners avoid most splits, and Enforcing mends the rest.
    cdef public bint may_be_empty  # then a block without a node lacks nothing

    cpdef void aim(self, double weight, double cut, double slack) noexcept nogil


cdef struct Cost:
    # Compared in this order.
    weight_t overload
    weight_t shortfall  # BREACH while a protected node lies in the separator
    weight_t weight  # what the separator's nodes cost


cdef inline bint cheaper(Cost a, Cost b) noexcept nogil:
    if a.overload != b.overload:
        return a.overload < b.overload
    if a.shortfall != b.shortfall:
        return a.shortfall < b.shortfall
    return a.weight < b.weight


@cython.final
cdef class Separator:
    # labels[v] is v's block, or k in the separator; weights and sizes are indexed by label.
    # weights[k] sums the costs of the separator nodes, and "the separator's weight" always means that.
    # An edge partition is held in the same way, with no node labelled k.
    cdef readonly Csr graph
    cdef readonly Limits limits
    cdef readonly block_t k
    cdef block_t[::1] labels
    cdef weight_t[::1] weights
    cdef weight_t[::1] sizes
    # members[:sizes[k]] are the separator nodes, and slot[v] is a member's index there.
    cdef node_t[::1] members
    cdef node_t[::1] slot
    # Per node, scratch that districts share; see `place_among`.
    cdef node_t[::1] places
    # The undo log. changed[:changes] are the nodes moved since the last commit, each once.
    # committed[v] is 1 + the label that such a node had then, and 0 for every other node.
    cdef node_t[::1] changed
    cdef node_t changes
    cdef block_t[::1] committed
    # The nodes that the last absorb() put into the separator, and the blocks they came from.
    cdef node_t[::1] pulled
    cdef block_t[::1] pulled_from
    cdef node_t pulls

    cdef inline weight_t weight(self) noexcept nogil:
        return self.weights[self.k]

    cdef inline node_t size(self) noexcept nogil:
        return <node_t>self.sizes[self.k]

    cdef inline weight_t room(self, block_t block) noexcept nogil:
        return self.limits.maximum[block] - self.weights[block]

    cdef inline weight_t surplus(self, block_t block) noexcept nogil:
        return self.weights[block] - self.limits.minimum[block]

    cdef inline bint can_spare(self, block_t block, node_t v) noexcept nogil:
        if self.graph.is_protected(v):
            return False
        return (self.sizes[block] > 1 or self.limits.may_be_empty) and self.surplus(block) >= self.graph.node_weights[v]

    cdef inline void move(self, node_t v, block_t target) noexcept nogil:
        cdef block_t source = self.labels[v], k = self.k
        cdef weight_t weight = self.graph.node_weights[v], cost = self.graph.node_costs[v]
        cdef node_t last
        if self.committed[v] == 0:
            self.committed[v] = source + 1
            self.changed[self.changes] = v
            self.changes += 1
        self.labels[v] = target
        self.weights[source] -= cost if source == k else weight
        self.sizes[source] -= 1
        if source == k:
            last = self.members[self.sizes[k]]
            self.members[self.slot[v]] = last
            self.slot[last] = self.slot[v]
        if target == k:
            self.slot[v] = self.sizes[k]
            self.members[self.sizes[k]] = v
        self.weights[target] += cost if target == k else weight
        self.sizes[target] += 1

    cdef inline bint lists(self, node_t v) noexcept nogil:
        # Whether v is a member. A district's separator does not list those around the district.
        return self.labels[v] == self.k and 0 <= self.slot[v] < self.size() and self.members[self.slot[v]] == v

    # These two only list a node with the label k, or stop listing it.
    cdef inline void enrol(self, node_t v) noexcept nogil:
        self.slot[v] = self.size()
        self.members[self.size()] = v
        self.sizes[self.k] += 1
        self.weights[self.k] += self.graph.node_costs[v]

    cdef inline void dismiss(self, node_t v) noexcept nogil:
        cdef node_t last = self.members[self.size() - 1]
        self.members[self.slot[v]] = last
        self.slot[last] = self.slot[v]
        self.sizes[self.k] -= 1
        self.weights[self.k] -= self.graph.node_costs[v]

    # Fit the arrays to the graph and k to the limits. The labels are undefined afterwards.
    cdef int reserve(self) except -1 nogil
    # The two halves of that. A level needs only `labels` and `places` until it is counted.
    cdef int reserve_labels(self) except -1 nogil
    cdef int reserve_counts(self) except -1 nogil
    cdef void release(self) noexcept with gil
    cdef int _allocate_lists(self, node_t capacity) except -1
    cdef void recount(self) noexcept nogil
    cdef void clear_counts(self) noexcept nogil
    # Add some nodes to the weights and sizes by label, and list those of the separator from pulled[first] on.
    cdef node_t tally(self, node_t first, node_t last, weight_t* weights, weight_t* sizes) noexcept nogil
    cpdef void commit(self) noexcept nogil
    cpdef void rollback(self) noexcept nogil
    cpdef bint absorb(self, node_t v, block_t target) noexcept nogil
    cpdef weight_t cut_weight(self) noexcept nogil
    cdef int64_t arcs(self) noexcept nogil  # about how many the separator nodes have
    cdef Cost cost(self) noexcept nogil
    cdef block_t roomiest_block(self) noexcept nogil


cdef inline weight_t cut_room(Separator partition, block_t block) noexcept nogil:
    # In an edge partition. Heavy nodes get one node's grace, or a coarse graph could hardly move any.
    cdef weight_t maximum = partition.limits.maximum[block]
    cdef weight_t stretch = <weight_t>(min(partition.limits.stretch - 1, 1) * maximum)
    return maximum + stretch + max(partition.graph.heaviest_node - 1, 0) - partition.weights[block]


# The overload and the cut of an edge partition.
cdef Cost cut_cost(Separator partition) noexcept nogil
