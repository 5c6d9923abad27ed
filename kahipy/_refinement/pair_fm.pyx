"""FM between two blocks, from their whole separator or localized around a few of its nodes."""

cimport cython

from kahipy._core.gain_queue cimport GainQueue
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.neighbourhood cimport gain_of, lies_between
from kahipy._refinement.pairwise cimport PairRefiner


@cython.final
cdef class PairFM(PairRefiner):
    # workspace.queue ranks moves into a, other_queue moves into b. Marked nodes have been queued
    # in this search; none is queued twice, so each leaves the separator at most once.
    cdef int patience  # fruitless moves that end a search
    cdef node_t batch  # seeds per search

    def __init__(self, Workspace workspace not None, int rounds, int patience, batch=None):
        super().__init__(workspace, rounds)
        self.patience = patience
        self.batch = batch or workspace.capacity

    cdef int improve_pair(self, Separator separator) except -1 nogil:
        cdef node_t i, start = 0
        while start < self.seed_count and not self.workspace.stopped():
            self.workspace.queue.clear()
            self.workspace.other_queue.clear()
            self.workspace.marks.clear()
            for i in range(start, min(start + self.batch, self.seed_count)):
                self._offer(separator, self.seeds[i])
            self._search(separator)
            start += self.batch
        return 0

    cdef void _offer(self, Separator separator, node_t v) noexcept nogil:
        if separator.lists(v) and self.workspace.marks.add(v):
            self.workspace.work += 2 * separator.graph.degree(v) + 20
            if lies_between(separator, v, self.a, self.b):
                self.workspace.queue.push(v, gain_of(separator, v, self.a))
                self.workspace.other_queue.push(v, gain_of(separator, v, self.b))

    cdef void _search(self, Separator separator) noexcept nogil:
        cdef weight_t best = separator.weight(), best_room = self._least_room(separator)
        cdef int fruitless = 0
        cdef block_t target = self._choose_target(separator)
        while target != NONE and fruitless < self.patience:
            if target == self.a:
                self._move(separator, target, self.workspace.queue, self.workspace.other_queue)
            else:
                self._move(separator, target, self.workspace.other_queue, self.workspace.queue)
            fruitless += 1
            if separator.weight() < best:
                fruitless = 0
            if fruitless == 0 or (separator.weight() == best and self._least_room(separator) > best_room):
                best, best_room = separator.weight(), self._least_room(separator)
                separator.commit()
            target = self._choose_target(separator)
        separator.rollback()

    cdef weight_t _least_room(self, Separator separator) noexcept nogil:
        return min(separator.room(self.a), separator.room(self.b))

    cdef block_t _choose_target(self, Separator separator) noexcept nogil:
        """The block with the better move that fits; on a tie, the one with more room."""
        if self.workspace.queue.size == 0:
            return NONE
        cdef weight_t room_a = separator.room(self.a), room_b = separator.room(self.b)
        cdef bint fits_a = separator.graph.node_weights[self.workspace.queue.top()] <= room_a
        cdef bint fits_b = separator.graph.node_weights[self.workspace.other_queue.top()] <= room_b
        cdef weight_t lead = self.workspace.queue.top_gain() - self.workspace.other_queue.top_gain()
        if fits_a != fits_b:
            return self.a if fits_a else self.b
        return self.a if lead > 0 or (lead == 0 and room_a > room_b) else self.b

    cdef void _move(self, Separator separator, block_t target, GainQueue toward, GainQueue away) noexcept nogil:
        cdef node_t i, v = toward.pop()
        cdef arc_t e
        away.remove(v)
        if separator.graph.node_weights[v] > separator.room(target) or not separator.absorb(v, target):
            return
        self._adjust_neighbours(separator, v, away, -separator.graph.node_costs[v])
        for i in range(separator.pulls):
            self._adjust_neighbours(
                separator, separator.pulled[i], toward, separator.graph.node_costs[separator.pulled[i]]
            )
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            self._offer(separator, separator.graph.adjncy[e])

    cdef void _adjust_neighbours(
        self, Separator separator, node_t v, GainQueue queue, weight_t change
    ) noexcept nogil:
        cdef arc_t e
        self.workspace.work += 2 * separator.graph.degree(v) + 10
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            if queue.contains(separator.graph.adjncy[e]):
                queue.add(separator.graph.adjncy[e], change)
