"""Growing one block into the separator: the step behind k-way FM and balancing."""

from kahipy._core.typedefs cimport NONE, arc_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.neighbourhood cimport gain_of, lies_between
from kahipy._refinement.splits cimport splits_of, undo_absorb

cdef enum:
    MANY_PULLS = 64


cdef bint is_hopeless(Separator separator, node_t v, block_t target) noexcept nogil:
    """Whether v's move would pull many nodes, and far more than its weight.

    Every block around a hub asks this, so the answer must not cost its degree. Strides find the
    nodes to be pulled soon, wherever they are in its list.
    """
    cdef arc_t e, offset, stride = separator.graph.degree(v) // MANY_PULLS
    cdef node_t u, pulls = 0
    cdef weight_t pulled = 0
    for offset in range(stride):
        e = separator.graph.xadj[v] + offset
        while e < separator.graph.xadj[v + 1]:
            u = separator.graph.adjncy[e]
            if separator.labels[u] != separator.k and separator.labels[u] != target:
                pulls += 1
                pulled += separator.graph.node_costs[u]
            e += stride
        # A hub that outweighs its neighbours goes to the first block with room, and is asked no more.
        if pulls >= MANY_PULLS and pulled > 2 * separator.graph.node_costs[v]:
            return True
    return False


cdef class Growth(Refiner):
    def __init__(self, Workspace workspace not None):
        super().__init__(workspace)
        self.splits = splits_of(workspace)

    cdef void begin(self, block_t target, block_t source) noexcept nogil:
        self.target = target
        self.source = source
        self.offered = 0
        self.workspace.queue.clear()
        self.workspace.marks.clear()

    cdef void offer(self, Separator separator, node_t v) noexcept nogil:
        if not separator.lists(v) or not self.workspace.marks.add(v):
            return
        if separator.graph.degree(v) >= 4 * MANY_PULLS and separator.k > 2:
            self.workspace.work += 2 * MANY_PULLS
            if separator.graph.node_weights[v] > separator.room(self.target) or is_hopeless(separator, v, self.target):
                return
        self.workspace.nodes[self.offered] = v
        self.offered += 1
        self.workspace.work += separator.graph.degree(v) + 10
        if self.source == NONE or lies_between(separator, v, self.source, self.target):
            self.workspace.queue.push(v, gain_of(separator, v, self.target))

    cdef bint step(self, Separator separator) noexcept nogil:
        cdef node_t i, u, v = self.workspace.queue.pop()
        cdef arc_t e
        cdef weight_t weight
        if separator.graph.node_weights[v] > separator.room(self.target):
            return False
        self.workspace.work += 2 * separator.graph.degree(v) + 10
        if not separator.absorb(v, self.target):
            return False
        if separator.limits.connected and self.keeps_whole and not self._take_pieces(separator, v):
            return False
        for i in range(separator.pulls):
            u = separator.pulled[i]
            weight = separator.graph.node_costs[u]
            self.workspace.work += separator.graph.degree(u)
            for e in range(separator.graph.xadj[u], separator.graph.xadj[u + 1]):
                if self.workspace.queue.contains(separator.graph.adjncy[e]):
                    self.workspace.queue.add(separator.graph.adjncy[e], weight)
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            if separator.labels[separator.graph.adjncy[e]] == separator.k:
                Growth.offer(self, separator, separator.graph.adjncy[e])
        return True

    cdef bint _take_pieces(self, Separator separator, node_t v) noexcept nogil:
        """Pull what v's move has cut off as well, or undo the move if the target could not take that."""
        cdef node_t i, u, lost = self.splits.by_pulls(separator, self.workspace)
        cdef weight_t weight = 0
        cdef bint may_go = True
        for i in range(lost):
            u = self.splits.nodes[i]
            weight += separator.graph.node_weights[u]
            may_go &= not separator.graph.is_protected(u)
        if not may_go or weight > separator.room(self.target):
            undo_absorb(separator, v)
            return False
        for i in range(lost):
            u = separator.pulled[separator.pulls] = self.splits.nodes[i]
            separator.pulled_from[separator.pulls] = separator.labels[u]
            separator.pulls += 1
            separator.move(u, separator.k)
        return True
