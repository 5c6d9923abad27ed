"""Refiners for dissection, where imbalance has a price: a lopsided split leaves more to do."""

cimport cython

from kahipy._core.typedefs cimport NONE, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.growth cimport Growth
from kahipy._refinement.refiner cimport Refiner

cdef double HOPELESS_LOSS = 1.25  # a pass that has become this much worse does not recover
cdef double WORTH_A_PASS = 0.999  # a smaller gain only evens out the blocks, and counts as idle


@cython.final
cdef class RatioFM(Growth):
    """One-sided FM for two blocks that minimises the separator's weight with a surcharge for imbalance."""

    cdef int passes
    cdef int patience  # fruitless moves per pass, at most; small separators get fewer
    cdef Price price

    def __init__(self, Workspace workspace not None, int passes, int patience, price):
        super().__init__(workspace)
        self.passes = passes
        self.patience = patience
        self.price = Price(price[0], price[1])

    cdef int refine(self, Separator separator) except -1 nogil:
        cdef block_t target = separator.roomiest_block()
        cdef int idle = 0
        for _ in range(self.passes):
            if idle == 2 or separator.size() == 0 or self.workspace.stopped():
                break
            idle = 0 if self._pass(separator, target) else idle + 1
            target = 1 - target
        return 0

    cdef bint _pass(self, Separator separator, block_t target) noexcept nogil:
        cdef double cost, start = priced_weight(separator, self.price), best = start
        cdef node_t i, offset = self.workspace.rng.below(separator.size())
        cdef node_t fruitless = 0, patience = <node_t>min(self.patience, 3 * <long long>separator.size())
        self.begin(target, NONE)
        for i in range(separator.size()):
            self.offer(separator, separator.members[(i + offset) % separator.size()])
        while self.workspace.queue.size and fruitless < patience and separator.room(target) > 0:
            fruitless += 1
            if not self.step(separator):
                continue
            cost = priced_weight(separator, self.price)
            if cost < best:
                best, fruitless = cost, 0
                separator.commit()
            elif cost > HOPELESS_LOSS * best and 8 * fruitless > patience:
                break
        separator.rollback()
        return best < WORTH_A_PASS * start


@cython.final
cdef class Tethered(Refiner):
    """Runs a refiner that ignores balance, and lets it add only `slack` of the graph to the heavier block.

    A separator with more than the share `thickest` of the weight is left alone.
    """

    cdef Refiner inner
    cdef double slack
    cdef double thickest

    def __init__(self, Workspace workspace not None, build, double slack, double thickest):
        super().__init__(workspace)
        self.inner = build(workspace)
        self.slack = slack
        self.thickest = thickest

    cdef int refine(self, Separator separator) except -1 nogil:
        if separator.weight() > self.thickest * separator.graph.total_weight:
            return 0
        cdef weight_t limit = separator.limits.maximum[0]
        cdef weight_t tether = max(separator.weights[0], separator.weights[1])
        tether += <weight_t>(self.slack * separator.graph.total_weight) + separator.graph.heaviest_node
        separator.limits.maximum[0] = separator.limits.maximum[1] = min(limit, tether)
        self.inner.run(separator)
        separator.limits.maximum[0] = separator.limits.maximum[1] = limit
        return 0
