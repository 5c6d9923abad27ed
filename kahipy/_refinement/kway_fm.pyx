"""Direct k-way FM. Each pass grows one block at the cost of all others, so it moves junctions too.

For two blocks this is one-sided FM.
"""

cimport cython
from libc.stdint cimport INT64_MIN, int64_t

from kahipy._core.chunks cimport Chunk, Chunks
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Body, Workspace
from kahipy._refinement.division cimport Division
from kahipy._refinement.growth cimport Growth
from kahipy._refinement.neighbourhood cimport gain_of, split_members
from kahipy._refinement.overdue cimport is_overdue

import numpy as np

from kahipy._core.dtypes import ARC, BLOCK, WEIGHT

# A pass that has lost this share of the border it began with does not recover.
cdef double HOPELESS_LOSS = 0.1
cdef int HUB_DEGREE = 256  # such a node begins no pass with a move that loses more than it costs
cdef int MOST_WORK = 4  # per arc, and six times that per node. Dense coarse levels and tiny blocks get there.
cdef int64_t ROUND_WORK = 100  # per separator node
cdef double THIN = 0.25  # of the weight. Beyond this, gains need blocks far apart to shift, which districts prevent.
cdef double LEAST_GAIN = 0.003  # of the weight that a round has seen, for another to follow
cdef int IDLE_PASSES = 2  # in a row, after which a block rests. In a district it sees about half its border.
cdef int SPLITS_PER_PASS = 8  # states that would be best, but for a piece that is cut off from its block


TARGETS = np.dtype([("blocks", BLOCK, 2), ("gains", WEIGHT, 2)])


cdef struct Targets:
    block_t blocks[2]  # or NONE
    weight_t gains[2]


@cython.final
cdef class KwayFM(Growth):
    cdef int rounds
    cdef int patience  # fruitless moves per pass, at most; short borders get fewer
    # Per block, a linked list of the separator nodes that touch it. Stale entries are harmless.
    cdef arc_t[::1] head
    cdef arc_t[:, ::1] entries  # node, next entry, the gain when it was listed
    cdef Targets[::1] targets  # of the separator's members
    cdef arc_t used
    cdef int[::1] idle_passes
    cdef block_t[::1] turns
    cdef Division division

    def __init__(self, Workspace workspace not None, int rounds, int patience):
        super().__init__(workspace)
        self.rounds = rounds
        self.patience = patience
        self.head = np.empty(workspace.blocks, ARC)
        self.idle_passes = np.empty(workspace.blocks, np.intc)
        self.turns = np.empty(workspace.blocks, BLOCK)
        self.entries = np.empty((1024, 3), ARC)
        self.targets = np.empty(0, TARGETS)
        self.division = workspace.kernel(Division)

    cdef int refine(self, Separator separator) except -1 nogil:
        if separator.k == 2:
            return self._alternate(separator)
        cdef block_t block
        cdef weight_t before
        cdef node_t size, covered
        cdef double share, rounds = 0
        cdef bint is_thin = separator.weight() < THIN * separator.graph.total_cost
        cdef int64_t end = self.workspace.work + MOST_WORK * (separator.graph.arcs() + 6 * <arc_t>separator.graph.n)
        for block in range(separator.k):
            self.idle_passes[block] = 0
        self.division.open(separator, ROUND_WORK * separator.size() * (is_thin and not separator.limits.connected))
        while rounds < self.rounds:
            before, size = separator.weight(), separator.size()
            if covered := self.division.draw(separator):
                self.division.work(separator, <Body>refine_district, self, NULL)
            else:
                self._round(separator, &self.idle_passes[0], IDLE_PASSES)
            share = <double>covered / size if covered else 1
            rounds += share
            if before - separator.weight() <= LEAST_GAIN * share * (before % separator.graph.penalty):
                break
            if self.workspace.work > end or is_overdue(self.workspace):
                break
        return self.division.close()

    cdef int _alternate(self, Separator separator) except -1 nogil:
        cdef block_t target = separator.roomiest_block()
        cdef Chunks chunks
        cdef node_t i, offset, place
        cdef int idle = 0
        for _ in range(2 * self.rounds):
            if idle == 2 or separator.size() == 0 or self.workspace.stopped():
                break
            self.begin(target, NONE)
            split_members(&chunks, separator)
            self.workspace.loop(&chunks, <Body>rate_members, self, separator, NULL)
            offset = self.workspace.rng.below(separator.size())
            for i in range(offset, offset + separator.size()):
                place = i if i < separator.size() else i - separator.size()
                self._offer_again(separator, separator.members[place], self.workspace.sums[place])
            idle = 0 if self._pass(separator) else idle + 1
            target = 1 - target
        return 0

    cdef int _round(self, Separator separator, int* idle_passes, int most_idle) except -1 nogil:
        cdef block_t i, target
        cdef node_t j, v
        cdef arc_t entry
        cdef Chunks chunks
        self.used = 0
        for i in range(separator.k):
            self.head[i] = NONE
        if separator.size() > self.targets.shape[0]:
            with gil:
                self.targets = np.empty(2 * separator.size(), TARGETS)
        split_members(&chunks, separator)
        self.workspace.loop(&chunks, <Body>choose_targets, self, separator, NULL)
        for j in range(separator.size()):
            self._enlist(separator.members[j], self.targets[j])
        self.workspace.rng.permutation(self.turns, separator.k)
        for i in range(separator.k):
            target = self.turns[i]
            if self.head[target] == NONE or idle_passes[target] >= most_idle:
                continue
            if separator.room(target) <= 0 or self.workspace.stopped():
                continue
            self.begin(target, NONE)
            entry = self.head[target]
            while entry != NONE:
                self._offer_again(separator, <node_t>self.entries[entry, 0], self.entries[entry, 2])
                entry = self.entries[entry, 1]
            entry = self.offered
            idle_passes[target] = 0 if self._pass(separator) else idle_passes[target] + 1
            for j in range(entry, self.offered):
                v = self.workspace.nodes[j]
                if separator.lists(v):
                    self._enlist(v, targets_of(separator, v, self.workspace))
        return 0

    cdef inline void _offer_again(self, Separator separator, node_t v, weight_t gain) noexcept nogil:
        """Earlier passes may have changed the gain, but it only orders the moves."""
        if separator.labels[v] == separator.k and self.workspace.marks.add(v):
            self.workspace.nodes[self.offered] = v
            self.offered += 1
            self.workspace.work += 10
            self.workspace.queue.push(v, gain)

    cdef bint _pass(self, Separator separator) noexcept nogil:
        """Grow the target, keep the best state on the way, and say whether it is lighter."""
        cdef weight_t start = separator.weight(), best = start, border = 0
        cdef node_t i, fruitless = 0, patience = <node_t>min(self.patience, 10 * <arc_t>self.offered)
        cdef block_t donor = self.target
        for i in range(self.offered):
            border += separator.graph.node_costs[self.workspace.nodes[i]]
        while self.workspace.queue.size and fruitless < patience and separator.room(self.target) > 0:
            fruitless += 1
            if not self.step(separator):
                continue
            if separator.pulls:
                donor = separator.pulled_from[0]
            if separator.limits.connected and separator.weight() <= best:
                if self.splits.by_changes(separator, self.workspace):
                    fruitless += patience // SPLITS_PER_PASS
                    continue
            if separator.weight() < best:
                best = separator.weight()
                separator.commit()
                fruitless = 0
            elif separator.weight() == best and separator.room(self.target) >= separator.room(donor):
                separator.commit()
            elif separator.weight() - best > HOPELESS_LOSS * border and 5 * fruitless > patience:
                break
        separator.rollback()
        return best < start

    cdef inline int _enlist(self, node_t v, Targets targets) except -1 nogil:
        cdef block_t side, block
        if self.used + 2 > self.entries.shape[0]:
            self._double_entries()
        for side in range(2):
            block = targets.blocks[side]
            if block != NONE:
                self.entries[self.used, 0], self.entries[self.used, 1] = v, self.head[block]
                self.entries[self.used, 2], self.head[block] = targets.gains[side], self.used
                self.used += 1
        return 0

    cdef int _double_entries(self) except -1 with gil:
        self.entries = np.concatenate((self.entries, self.entries))
        return 0


cdef int64_t refine_district(KwayFM fm, Separator district, Chunk task, Workspace lane) except -1 with gil:
    cdef KwayFM own = <KwayFM>fm.on(lane)
    with nogil:
        return own._round(district, &fm.idle_passes[0], 2 * IDLE_PASSES)


cdef int64_t rate_members(KwayFM fm, Separator separator, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t i
    for i in range(chunk.first, chunk.last):
        fm.workspace.sums[i] = gain_of(separator, separator.members[i], fm.target)
        lane.work += separator.graph.degree(separator.members[i])
    return 0


cdef int64_t choose_targets(KwayFM fm, Separator separator, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t i
    for i in range(chunk.first, chunk.last):
        fm.targets[i] = targets_of(separator, separator.members[i], lane)
    return 0


cdef Targets targets_of(Separator separator, node_t v, Workspace lane) noexcept nogil:
    """The two blocks to which v's move costs least."""
    cdef Targets targets
    cdef arc_t e
    cdef node_t u
    cdef block_t i, block, touched = 0
    cdef weight_t gain, lost = 0
    lane.work += separator.graph.degree(v) + 5
    for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
        u = separator.graph.adjncy[e]
        block = lane.block_order[touched] = separator.labels[u]
        if block != separator.k:
            # One more than the cost, so that a touched block is never at zero.
            touched += lane.connection[block] == 0
            lane.connection[block] += separator.graph.node_costs[u] + (lane.connection[block] == 0)
            lost += separator.graph.node_costs[u]
    targets.blocks[0] = targets.blocks[1] = NONE
    targets.gains[0] = targets.gains[1] = INT64_MIN
    for i in range(touched):
        block = lane.block_order[i]
        gain, lane.connection[block] = separator.graph.node_costs[v] - lost + lane.connection[block] - 1, 0
        if separator.graph.degree(v) >= HUB_DEGREE and gain < -separator.graph.node_costs[v]:
            continue
        if gain > targets.gains[1]:
            targets.blocks[1], targets.gains[1] = block, gain
        if targets.gains[1] > targets.gains[0]:
            targets.blocks[0], targets.blocks[1] = targets.blocks[1], targets.blocks[0]
            targets.gains[0], targets.gains[1] = targets.gains[1], targets.gains[0]
    return targets
