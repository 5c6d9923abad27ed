"""A k-way start by recursive bisection: of a graph by edge cuts or by separators, or of its dual."""

cimport cython
from libc.math cimport ceil, log2, sqrt
from libc.stdint cimport int64_t, uint8_t

from kahipy._coarsening.level cimport Level, Step
from kahipy._core.chunks cimport Chunk
from kahipy._core.separator cimport Cost, Limits
from kahipy._core.team cimport STARTING
from kahipy._core.typedefs cimport NONE, block_t, node_t, weight_t
from kahipy._core.workspace cimport Body, Workspace
from kahipy._multilevel.cycle cimport Cycle
from kahipy._refinement.overdue cimport is_overdue

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE
from kahipy._core.memory import room_for

cdef enum:
    MOST_TRIES = 8
    WORK_PER_VERTEX = 100  # of a bisection, at least

cdef double LEAST_SHARE = 0.28  # of the blocks, for the smaller side of a split
cdef double LEAST_IMBALANCE = 0.01  # an edge cut needs some play; the k-way search repairs the excess


cdef struct Task:
    # Split order[start:end] among blocks[first:first + count].
    node_t start
    node_t end
    block_t first
    block_t count


cdef struct Split:
    Task task
    block_t left[MOST_TRIES]  # per try, how many blocks the first side gets
    double score[MOST_TRIES]


def new_part(workspace, kind, blocks):
    """One hierarchy per thread serves all small parts of a kind of level."""
    return kind.empty(Limits(blocks))


@cython.final
cdef class RecursiveBisection(Step):
    """Each split is the best of `tries` cycles. All but the first try another share of the blocks, since rivers
    seldom cut in half, and the first does so at the `uneven_rate`. The tries and the halves are tasks.
    """

    cdef Cycle cycle
    cdef int tries
    cdef double uneven_rate
    cdef bint heeds_fixed  # whether the cycle keeps fixed vertices in place
    # The tasks of one call work on different ranges of these. The last row of `blocks` is the one that holds.
    cdef node_t[::1] order
    cdef uint8_t[:, ::1] sides  # per try
    cdef block_t[:, ::1] blocks  # per try. Fixed vertices decide which blocks belong together.

    def __init__(self, Workspace workspace not None, config, int tries=1, double uneven_rate=0, bint heeds_fixed=False):
        self.cycle = workspace.kernel(Cycle, config)
        self.tries = min(tries, MOST_TRIES)
        self.uneven_rate = uneven_rate
        self.heeds_fixed = heeds_fixed
        self.order = np.empty(0, NODE)
        self.blocks = np.empty((self.tries + 1, workspace.blocks), BLOCK)

    cdef int apply(self, Level level) except -1 nogil:
        cdef node_t v
        cdef block_t count = level.limits.k
        cdef bint has_entered = self.workspace.enter(STARTING)
        if level.n > self.order.shape[0]:
            with gil:
                self.order = room_for(level.n + level.n // 4, NODE)
                self.sides = room_for(self.tries * self.order.shape[0], np.uint8).reshape(self.tries, -1)
        for v in range(level.n):
            self.order[v] = v
        for v in range(count):
            self.blocks[self.tries, v] = v
        while count > 1 and level.limits.target[count - 1] == 0 and not level.has_fixed():
            count -= 1
        self._solve(level, Task(0, level.n, 0, count), self.workspace)
        level.is_partition = self.cycle.cuts_edges
        level.recount(self.workspace)
        self.workspace.leave(has_entered)
        return 0

    cdef int _solve(self, Level level, Task task, Workspace lane) except -1 nogil:
        cdef Split split
        cdef Task halves[2]
        cdef node_t i
        cdef int64_t work = WORK_PER_VERTEX * <int64_t>(task.end - task.start)
        cdef int attempt, best = 0, tries = 1 if is_overdue(lane) else self.tries
        cdef bint has_fixed = self.heeds_fixed and level.has_fixed()
        if task.count == 1 or task.end - task.start < 2 or lane.stopped():
            for i in range(task.start, task.end):
                level.labels[self.order[i]] = self.blocks[self.tries, task.first]
                if has_fixed and level.fixed_block(self.order[i]) != NONE:
                    level.labels[self.order[i]] = level.fixed_block(self.order[i])
            return 0
        split.task = task
        lane.fork(tries, work, <Body>try_split, self, level, &split)
        for attempt in range(1, tries):
            best = attempt if split.score[attempt] < split.score[best] else best
        for i in range(task.first, task.first + task.count):
            self.blocks[self.tries, i] = self.blocks[best, i]
        halves[0] = Task(task.start, task.start, task.first, split.left[best])
        halves[1] = Task(0, 0, task.first + split.left[best], task.count - split.left[best])
        self._distribute(level, task, best, halves, lane)
        return lane.fork(2, work // 2 * (task.count > 3), <Body>solve_half, self, level, halves)

    cdef int _distribute(self, Level level, Task task, int attempt, Task* halves, Workspace lane) except -1 nogil:
        """Sort the task's vertices by side, and label those that separate the sides."""
        cdef node_t i, v, rights = 0
        lane.fit(task.end - task.start)
        for i in range(task.start, task.end):
            v = self.order[halves[0].end] = lane.nodes[rights] = self.order[i]
            halves[0].end += self.sides[attempt, i] == 0
            rights += self.sides[attempt, i] == 1
            if self.sides[attempt, i] == 2:
                level.labels[v] = level.limits.k
        halves[1].start, halves[1].end = halves[0].end, halves[0].end + rights
        for i in range(rights):
            self.order[halves[1].start + i] = lane.nodes[i]
        return 0

    cdef int _try(self, Level level, Split* split, int attempt, Level part, Cycle cycle) except -1 nogil:
        cdef Task task = split.task
        cdef block_t i, left = task.count // 2, least = max(<block_t>(task.count * LEAST_SHARE + 0.5), 1)
        cdef Cost cost
        if attempt or cycle.workspace.rng.uniform() < self.uneven_rate:
            left = least + <block_t>cycle.workspace.rng.below(task.count - 2 * least + 1)
        for i in range(task.first, task.first + task.count):
            self.blocks[attempt, i] = self.blocks[self.tries, i]
        part.extract(level, &self.order[task.start], task.end - task.start, cycle.workspace)
        part.limits.connected = level.limits.connected and self.heeds_fixed
        if self.heeds_fixed and level.has_fixed():
            left = self._fix_sides(level, task, attempt, left, part, cycle)
        self._set_limits(level.limits, task, attempt, left, part)
        cycle.solve(part)
        for i in range(part.n):
            self.sides[attempt, task.start + i] = <uint8_t>part.labels[i]
        split.left[attempt] = left
        if self.tries > 1:
            # In a planar graph, j blocks need a separator in proportion to j - sqrt(j).
            cost = part.cost()
            split.score[attempt] = cost.weight + level.price * (cost.overload + cost.shortfall)
            split.score[attempt] /= sqrt(left) + sqrt(task.count - left) - sqrt(task.count)
        return 0

    cdef block_t _fix_sides(
        self, Level level, Task task, int attempt, block_t left, Level part, Cycle cycle
    ) except -1 nogil:
        """Order the blocks by the side on which a free bisection finds their fixed vertices, and fix these there.

        Returns how many blocks go left: as near to `left` as the blocks without fixed vertices allow.
        """
        cdef block_t* blocks = &self.blocks[attempt, task.first]
        cdef weight_t* lean = &cycle.workspace.block_sums[1, 0]
        cdef block_t block, lefts = 0, rights = 0
        cdef node_t i, fixed = 0
        for i in range(task.start, task.end):
            fixed += level.fixed_block(self.order[i]) != NONE
        if fixed and task.count > 2:
            self._set_limits(level.limits, task, attempt, left, part)
            cycle.solve(part)
            for i in range(task.count):
                lean[blocks[i]] = 0
            for i in range(part.n):
                if (block := level.fixed_block(self.order[task.start + i])) != NONE:
                    lean[block] += 1 - 2 * part.labels[i]
            cycle.workspace.other_queue.clear()
            for i in range(task.count):
                cycle.workspace.other_queue.push(blocks[i], lean[blocks[i]])
                lefts += lean[blocks[i]] > 0
                rights += lean[blocks[i]] < 0
            for i in range(task.count):
                blocks[i] = cycle.workspace.other_queue.pop()
            left = min(max(min(max(left, lefts), task.count - rights), 1), task.count - 1)
        for i in range(task.count):
            lean[blocks[i]] = i >= left
        for i in range(part.n if fixed else 0):
            if (block := level.fixed_block(self.order[task.start + i])) != NONE:
                part.fix(i, lean[block] == 1)
        return left

    cdef void _set_limits(self, Limits limits, Task task, int attempt, block_t left, Level part) noexcept nogil:
        cdef double capacity[2]
        cdef double minimum[2]
        cdef double share, uncut, weight = part.total_weight
        cdef block_t i, side, count, first
        for side in range(2):
            first, count = task.first + side * left, task.count - left if side else left
            capacity[side] = minimum[side] = 0
            for i in range(first, first + count):
                capacity[side] += limits.target[self.blocks[attempt, i]]
                minimum[side] += limits.minimum[self.blocks[attempt, i]]
            # The separator that is still to be cut from the side needs no room in a block. In a planar graph,
            # that between j of k blocks is this part of the whole.
            uncut = 1 if self.cycle.cuts_edges else (1 - 1 / sqrt(count)) / (1 - 1 / sqrt(limits.k))
            capacity[side] = max(capacity[side], 1e-9) * (1 + (limits.stretch - 1) * uncut)
        for side in range(2):
            first, count = task.first + side * left, task.count - left if side else left
            share = weight * capacity[side] / (capacity[0] + capacity[1])
            part.limits.target[side] = <weight_t>share + 1
            part.limits.minimum[side] = <weight_t>min(minimum[side], 0.9 * share if count > 1 else weight)
            if self.cycle.cuts_edges:
                # Each bisection on the way down to single blocks gets an equal part of the slack.
                share += max((capacity[side] - share) / (1 + ceil(log2(count))), LEAST_IMBALANCE * share)
            elif count > 1:
                share += max(capacity[side] - share, 0) / sqrt(1 + ceil(log2(count)))
            else:
                share = limits.maximum[self.blocks[attempt, first]]
            part.limits.maximum[side] = <weight_t>min(ceil(share - 0.01), weight)


cdef int64_t try_split(RecursiveBisection bisection, Level level, Chunk task, Workspace lane) except -1 with gil:
    cdef Split* split = <Split*>task.data
    cdef Level part = lane.kept(split.task.end - split.task.start, new_part, type(level), 2)
    cdef Cycle cycle = <Cycle>bisection.cycle.on(lane)
    with nogil:
        return bisection._try(level, split, task.index, part, cycle)


cdef int64_t solve_half(RecursiveBisection bisection, Level level, Chunk task, Workspace lane) except -1 nogil:
    return bisection._solve(level, (<Task*>task.data)[task.index], lane)
