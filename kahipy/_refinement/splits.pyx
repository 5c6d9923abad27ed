"""Finding the pieces that some moves have cut off from their blocks."""

cimport cython

from kahipy._core.typedefs cimport NONE, arc_t

from kahipy._core.dtypes import NODE
from kahipy._core.memory import room_for

# In a mesh, searches are long and find only single nodes, which come back by themselves. So they get a share of
# all other work, and earn more for each further node that they find.
cdef int64_t MOST_CREDIT = 300_000
cdef int64_t WORK_PER_CREDIT = 5
cdef int64_t CREDIT_PER_NODE = 1000
cdef node_t MOST_PAID_NODES = 10
cdef arc_t TURN_ARCS = 12  # a hub takes many turns, and mostly the searches have met before its last


cdef Splits splits_of(Workspace workspace):
    if Splits not in workspace.kernels:
        workspace.kernels[Splits] = Splits(workspace.capacity, workspace.blocks)
    return workspace.kernels[Splits]


@cython.final
cdef class Splits:
    def __init__(self, node_t capacity, block_t blocks, bint is_rationed=True):
        self.is_rationed = is_rationed
        self.reached, self.blocks = Marks(capacity), Marks(blocks)
        self.nodes = room_for(capacity, NODE)
        self.turns = room_for(capacity, NODE)
        self.scanned = room_for(capacity, NODE)
        self.leaders = room_for(capacity, NODE)
        self.waiting = room_for(capacity, NODE)
        self.searches = room_for(blocks, NODE)

    cdef node_t by_pulls(self, Separator separator, Workspace workspace) noexcept nogil:
        cdef node_t i
        if not self._open(workspace):
            return 0
        for i in range(separator.pulls):
            self._begin_around(separator, separator.pulled[i], separator.pulled_from[i])
        return self._search(separator, workspace)

    cdef node_t by_changes(self, Separator separator, Workspace workspace) noexcept nogil:
        cdef node_t i, v
        cdef block_t before
        if not self._open(workspace):
            return 0
        workspace.work += 10 * <int64_t>separator.changes
        for i in range(separator.changes):
            v = separator.changed[i]
            before = separator.committed[v] - 1
            if separator.labels[v] != before:
                if before != separator.k:
                    self._begin_around(separator, v, before)
                if separator.labels[v] != separator.k:
                    self._begin_at(v, separator.labels[v])
                    self._begin_around(separator, v, separator.labels[v])
        return self._search(separator, workspace)

    cdef bint _open(self, Workspace workspace) noexcept nogil:
        workspace.ration_used = max(workspace.ration_used, workspace.work - MOST_CREDIT * WORK_PER_CREDIT)
        self.began = workspace.work
        self.reached.clear()
        self.blocks.clear()
        self.count = 0
        return workspace.ration_used < workspace.work or not self.is_rationed

    cdef void _begin_at(self, node_t v, block_t block) noexcept nogil:
        if self.blocks.add(block):
            self.searches[block] = 0
        if self.reached.add(v):
            self.nodes[self.count] = self.turns[self.count] = self.leaders[v] = v
            self.waiting[v], self.scanned[v] = 1, 0
            self.count += 1
            self.searches[block] += 1

    cdef void _begin_around(self, Separator separator, node_t v, block_t block) noexcept nogil:
        cdef arc_t e
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            if separator.labels[separator.graph.adjncy[e]] == block:
                self._begin_at(separator.graph.adjncy[e], block)

    cdef node_t leader(self, node_t v) noexcept nogil:
        while self.leaders[v] != v:
            self.leaders[v] = self.leaders[self.leaders[v]]
            v = self.leaders[v]
        return v

    cdef node_t _search(self, Separator separator, Workspace workspace) noexcept nogil:
        cdef node_t u, v, leader, other, head = 0, pending = self.count, lost = 0, ring = self.turns.shape[0]
        cdef block_t block
        cdef arc_t e, first, last
        while pending:
            v = self.turns[head]
            head, pending = wrapped(head + 1, ring), pending - 1
            block = separator.labels[v]
            if self.searches[block] == 1:
                continue
            leader = self.leader(v)
            first = separator.graph.xadj[v] + self.scanned[v]
            last = min(first + TURN_ARCS, separator.graph.xadj[v + 1])
            workspace.work += last - first + 3
            for e in range(first, last):
                u = separator.graph.adjncy[e]
                if separator.labels[u] != block:
                    continue
                if self.reached.add(u):
                    self.nodes[self.count] = self.turns[wrapped(head + pending, ring)] = u
                    self.leaders[u], self.scanned[u] = leader, 0
                    self.count += 1
                    pending += 1
                    self.waiting[leader] += 1
                elif (other := self.leader(u)) != leader:
                    self.leaders[other] = leader
                    self.waiting[leader] += self.waiting[other]
                    self.searches[block] -= 1
            if last < separator.graph.xadj[v + 1]:
                self.scanned[v] += TURN_ARCS
                self.turns[wrapped(head + pending, ring)] = v
                pending += 1
                continue
            self.waiting[leader] -= 1
            if self.waiting[leader] == 0 and self.searches[block] > 1:
                self.waiting[leader] = NONE
                self.searches[block] -= 1
        for head in range(self.count):
            v = self.nodes[lost] = self.nodes[head]
            lost += self.waiting[self.leader(v)] == NONE
        if not self.is_rationed:
            return lost
        workspace.ration_used += (WORK_PER_CREDIT + 1) * (workspace.work - self.began)
        workspace.ration_used -= WORK_PER_CREDIT * CREDIT_PER_NODE * min(max(lost - 1, 0), MOST_PAID_NODES)
        return lost


cdef inline node_t wrapped(node_t index, node_t ring) noexcept nogil:
    return index if index < ring else index - ring
