"""A k-way start by recursive bisection, with edge cuts or with separators."""

cimport cython
from libc.math cimport ceil, log2, sqrt

from kahipy._coarsening.level cimport Level
from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Limits
from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._initial.initial cimport Initial
from kahipy._multilevel.cycle cimport Cycle

from functools import partial

from kahipy._core.dtypes import NODE
from kahipy._core.memory import room_for

cdef double LEAST_IMBALANCE = 0.01  # a bisection needs some play; the k-way search repairs the excess
cdef double LEAST_WORK = 1e6  # for a half that is to have a workspace and a cycle of its own
cdef double TASKS_PER_THREAD = 2  # halves are unequal


cdef struct Task:
    # Split order[start:end] among the blocks first..first+blocks-1.
    node_t start
    node_t end
    block_t first
    block_t blocks


def new_part():
    return Level(Csr(), Limits(2))


@cython.final
cdef class RecursiveBisection(Initial):
    cdef readonly Cycle cycle
    cdef public double uneven_rate  # how often a task is split at random and not in half
    cdef public object build_cycle  # makes `cycle` for another workspace; with it, halves are solved at once
    cdef double tasks  # how many the threads can use from here on
    cdef Level part
    cdef node_t[::1] order

    def __init__(self, Workspace workspace not None, Cycle cycle not None):
        super().__init__(workspace)
        self.cycle = cycle
        # One hierarchy serves all bisections of a workspace, unless one runs inside the other.
        self.part = new_part() if isinstance(cycle.initial, RecursiveBisection) else workspace.shared(new_part)
        self.order = room_for(workspace.capacity, NODE)

    cdef int start(self, Level level) except -1 nogil:
        cdef node_t v
        cdef block_t blocks = level.separator.k
        while blocks > 1 and level.separator.limits.target[blocks - 1] == 0:
            blocks -= 1
        for v in range(level.graph.n):
            self.order[v] = v
        self.tasks = TASKS_PER_THREAD * self.workspace.threads if self.workspace.threads > 1 else 1
        self._solve(level, Task(0, level.graph.n, 0, blocks))
        level.separator.recount()
        level.is_partition = self.cycle.cover is None
        return 0

    cdef int _solve(self, Level level, Task task) except -1 nogil:
        cdef node_t i, count = task.end - task.start
        if task.blocks == 1 or count < 2 or self.workspace.stopped():
            for i in range(task.start, task.end):
                level.separator.labels[self.order[i]] = task.first
            return 0
        cdef Task left = Task(task.start, task.start, task.first, self._left_blocks(task.blocks))
        cdef Task right = Task(0, 0, task.first + left.blocks, task.blocks - left.blocks)
        for i in range(count):
            self.workspace.nodes[i] = self.order[task.start + i]
        self.part.extract(level.graph, self.workspace.nodes, count, self.workspace)
        self._set_limits(level.separator.limits, left, right)
        cdef double work = self.workspace.work
        self.cycle.solve(self.part)
        work = (self.workspace.work - work) * log2(min(left.blocks, right.blocks)) / 2
        self._distribute(level, task, &left, &right)
        if self.tasks >= 1.5 and work >= LEAST_WORK and self.build_cycle is not None:
            return self._fork(level, left, right)
        self._solve(level, left)
        return self._solve(level, right)

    cdef int _fork(self, Level level, Task left, Task right) except -1 with gil:
        """Solve both halves at once. They write to different entries of the order and the labels."""
        cdef RecursiveBisection half
        cdef Task task
        cdef int side
        self.part.coarser = None  # makes room for the hierarchies of the halves
        tasks, helpers = [], []
        for side in range(2):
            task = right if side else left
            share = task.blocks / <double>(left.blocks + right.blocks)
            helper = self.workspace.new_helper(level.graph.n, 2, max(round(share * self.workspace.threads), 1))
            half = RecursiveBisection(helper, self.build_cycle(helper))
            half.order, half.tasks = self.order, share * self.tasks
            half.uneven_rate, half.build_cycle = self.uneven_rate, self.build_cycle
            tasks.append(partial(half._solve_half, level, task))
            helpers.append(helper)
        self.workspace.spread(tasks, helpers)
        return 0

    def _solve_half(self, Level level not None, Task task):
        with nogil:
            self._solve(level, task)
        self.part.coarser = None

    cdef block_t _left_blocks(self, block_t blocks) noexcept nogil:
        cdef block_t least = (blocks + 3) // 4
        if self.workspace.rng.uniform() < self.uneven_rate:
            return least + self.workspace.rng.below(blocks - 2 * least + 1)
        return blocks // 2

    cdef void _set_limits(self, Limits limits, Task left, Task right) noexcept nogil:
        cdef double capacity[2]
        cdef double share, weight = self.part.graph.total_weight
        cdef int side
        cdef block_t block
        cdef Task task
        for side in range(2):
            capacity[side] = self._capacity(limits, right if side else left)
        for side in range(2):
            task = right if side else left
            share = weight * capacity[side] / (capacity[0] + capacity[1])
            self.part.separator.limits.target[side] = <weight_t>share + 1
            # Each bisection on the way down to single blocks gets an equal part of the slack.
            share += max((capacity[side] - share) / (1 + ceil(log2(task.blocks))), LEAST_IMBALANCE * share)
            self.part.separator.limits.maximum[side] = <weight_t>min(ceil(share - 0.01), weight)
            share = 0
            for block in range(task.first, task.first + task.blocks):
                share += limits.minimum[block]
            self.part.separator.limits.minimum[side] = <weight_t>min(
                share, 0.9 * self.part.separator.limits.target[side]
            )

    cdef double _capacity(self, Limits limits, Task task) noexcept nogil:
        """The weight that a task's blocks can take, with the separator that is still to be cut from them."""
        cdef double total = 0, uncut = 1
        cdef block_t block
        for block in range(task.first, task.first + task.blocks):
            total += limits.target[block]
        if self.cycle.cover is not None:
            # In a planar graph, the separator between j of k blocks takes this part of the full share.
            uncut = (1 - 1 / sqrt(task.blocks)) / (1 - 1 / sqrt(limits.k))
        return max(total, 1e-9) * (1 + (limits.stretch - 1) * uncut)

    cdef void _distribute(self, Level level, Task task, Task* left, Task* right) noexcept nogil:
        """Sort the task's nodes by side, and label those that separate the sides."""
        cdef node_t i, v
        cdef block_t side
        right.start = right.end = task.start + self.part.separator.sizes[0]
        for i in range(task.end - task.start):
            self.workspace.nodes[i] = self.order[task.start + i]
        for i in range(task.end - task.start):
            v, side = self.workspace.nodes[i], self.part.separator.labels[i]
            if side == 0:
                self.order[left.end] = v
                left.end += 1
            elif side == 1:
                self.order[right.end] = v
                right.end += 1
            else:
                level.separator.labels[v] = level.separator.k
