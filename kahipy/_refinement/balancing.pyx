"""Bringing every block within its limits."""

from libc.math cimport log2

from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Cost, cheaper
from kahipy._core.typedefs cimport NONE, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.neighbourhood cimport lies_between, pulled_weight
from kahipy._refinement.preprocessing cimport release_idle_nodes
from kahipy._refinement.refiner cimport Refiner


cdef inline weight_t seed_gain(Separator separator, node_t v) noexcept nogil:
    """The gain of starting a new piece of some block at v."""
    cdef weight_t freed = separator.graph.node_costs[v] if separator.labels[v] == separator.k else 0
    return freed - pulled_weight(separator, v, NONE)


cdef inline weight_t eviction_rank(Csr graph, node_t v) noexcept nogil:
    """Highest for the lightest node, or with costs for the cheapest by its weight."""
    if not graph.has_costs:
        return -graph.node_weights[v]
    return <weight_t>(64 * log2(graph.node_weights[v] / (graph.node_costs[v] + 0.01))) - 10_000 * graph.is_protected(v)


cdef class Balancing(PathShifting):
    """Removes all overload, and releases the separator nodes that separate nothing and fit a block."""

    def __init__(self, Workspace workspace not None, bint fills=True):
        super().__init__(workspace)
        self.fills = fills

    cdef int refine(self, Separator separator) except -1 nogil:
        self.relieve(separator)
        release_idle_nodes(separator, self.workspace, False)
        if self.fills and separator.cost().shortfall:
            self.fill(separator)
        separator.commit()
        return 0

    cdef int relieve(self, Separator separator) except -1 nogil:
        cdef node_t v
        cdef block_t block
        if separator.cost().overload == 0:
            return 0
        for v in range(separator.graph.n):
            block = separator.labels[v]
            if block != separator.k and separator.graph.node_weights[v] > separator.limits.maximum[block]:
                separator.move(v, separator.k)
        self.shift_along_paths(separator, False)
        if separator.cost().overload and not separator.limits.connected and not self.workspace.stopped():
            self._transplant(separator)
        if separator.cost().overload:
            self._evict(separator)
        return 0

    cdef void _rank_seeds(self, Separator separator, bint overloaded_only) noexcept nogil:
        """Fill workspace.other_queue with the nodes from which a block could start anew."""
        cdef node_t i, v, n = separator.graph.n, offset = self.workspace.rng.below(n)
        cdef block_t block
        self.workspace.other_queue.clear()
        for i in range(n):
            v = i + offset if i < n - offset else i - (n - offset)
            block = separator.labels[v]
            if not overloaded_only or (block != separator.k and separator.room(block) < 0):
                self.workspace.other_queue.push(v, seed_gain(separator, v))
                self.workspace.work += separator.graph.degree(v) + 5

    cdef bint _plant(self, Separator separator, node_t v, block_t source) noexcept nogil:
        """Move v into the target from anywhere, and offer the nodes around it."""
        cdef block_t origin = separator.labels[v]
        if origin == self.target or (origin != separator.k and not separator.can_spare(origin, v)):
            return False
        if origin != separator.k:
            separator.move(v, separator.k)
        self.begin(self.target, source)
        if source == NONE or lies_between(separator, v, source, self.target):
            self.workspace.marks.add(v)
            self.workspace.queue.push(v, 0)
        if self.workspace.queue.size and self.step(separator):
            return True
        if origin != separator.k:
            separator.move(v, origin)
        return False

    cdef void _transplant(self, Separator separator) noexcept nogil:
        """Where no path helps, grow a new piece of a light block inside the overloaded one."""
        cdef node_t v
        cdef block_t source
        cdef bint has_grown = True  # since the target was the roomiest block
        self._rank_seeds(separator, True)
        self.target = separator.roomiest_block()
        while self.workspace.other_queue.size and not self.workspace.stopped():
            v = self.workspace.other_queue.pop()
            source = separator.labels[v]
            if source == separator.k or separator.room(source) >= 0:
                continue
            if seed_gain(separator, v) <= separator.room(source) * separator.graph.price:
                continue  # evicting the overload costs no more
            if has_grown and separator.room(self.target) < -separator.room(source):
                has_grown = False
                self.target = separator.roomiest_block()
                self.workspace.work += separator.k
                if separator.room(self.target) <= 0:
                    return
            if self._plant(separator, v, source):
                has_grown = True
                # A component that is nearly through costs least when it moves whole.
                while self.workspace.queue.size and (
                    separator.room(source) < 0 or self.workspace.queue.top_gain() > 0
                ):
                    self.step(separator)

    cdef void _evict(self, Separator separator) noexcept nogil:
        """The last resort: move the cheapest nodes of overloaded blocks into the separator."""
        cdef node_t v
        cdef block_t block
        self.workspace.queue.clear()
        self.workspace.work += separator.graph.n
        for v in range(separator.graph.n):
            block = separator.labels[v]
            if block != separator.k and separator.room(block) < 0 and separator.graph.node_weights[v]:
                self.workspace.queue.push(v, eviction_rank(separator.graph, v))
        while self.workspace.queue.size:
            v = self.workspace.queue.pop()
            if separator.room(separator.labels[v]) < 0:
                separator.move(v, separator.k)

    cdef int fill(self, Separator separator) except -1 nogil:
        """Start and grow the blocks that lack weight, at the cost of those that can spare some."""
        cdef block_t block
        cdef node_t v
        cdef weight_t gain
        self.shift_along_paths(separator, True)
        if separator.cost().shortfall == 0:
            return 0
        self._rank_seeds(separator, False)
        for block in range(separator.k):
            self.begin(block, NONE)
            while separator.sizes[block] == 0 or separator.surplus(block) < 0:
                if self.workspace.queue.size:
                    self.step(separator)
                elif self.workspace.other_queue.size and not (separator.limits.connected and separator.sizes[block]):
                    gain = self.workspace.other_queue.top_gain()
                    v = self.workspace.other_queue.pop()
                    if seed_gain(separator, v) < gain:
                        self.workspace.other_queue.push(v, seed_gain(separator, v))
                    else:
                        self._plant(separator, v, NONE)
                else:
                    break
        return self.shift_along_paths(separator, True)


cdef class Preprocessing(Refiner):
    """Releases every separator node that separates nothing, and rebalances. Undone if that loses."""

    cdef Balancing balancing

    def __init__(self, Workspace workspace not None, bint fills=True):
        super().__init__(workspace)
        self.balancing = Balancing(workspace, fills)

    cdef int refine(self, Separator separator) except -1 nogil:
        cdef Cost before = separator.cost()
        release_idle_nodes(separator, self.workspace, True)
        self.balancing.relieve(separator)
        if cheaper(before, separator.cost()):
            separator.rollback()
        return self.balancing.refine(separator)
