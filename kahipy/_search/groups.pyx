"""Solving a group of adjacent blocks as a problem of its own. The cost follows the group, not the graph."""

cimport cython
from libc.stdint cimport int64_t

from kahipy._coarsening.level cimport Level
from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Cost, Limits, Separator, cheaper
from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._multilevel.cycle cimport Cycle
from kahipy._refinement.refiner cimport Refiner
from kahipy._search.patches cimport try_labels

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE, WEIGHT
from kahipy._core.memory import room_for
from kahipy._refinement.enforcing import Enforcing

cdef enum:
    LARGEST_GROUP = 8
    DRAWS = 40  # of a block beyond the rim, before a group stays smaller

cdef double MEMORY = 0.8  # of the running mean of what polishing gains
cdef double OPTIMISM = 1.3  # a solution is polished if this many mean gains would make it good enough
cdef double MOST_SLACK = 0.04


@cython.final
cdef class Group:
    """Some adjacent blocks as far as they hang together, with the separator nodes that touch no other block."""

    cdef Workspace workspace
    cdef Level part
    cdef block_t size
    cdef block_t[::1] blocks
    cdef weight_t[::1] reached  # the weight of each block that is in the group
    cdef block_t[::1] place  # per label, its index in the group or NONE
    cdef node_t[::1] nodes
    cdef node_t count
    cdef node_t[::1] rim  # the separator nodes around the group. workspace.locked holds these and the nodes.
    cdef node_t rim_size

    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self.part = Level(Csr(), Limits(LARGEST_GROUP))
        self.blocks = np.empty(LARGEST_GROUP, BLOCK)
        self.reached = np.empty(LARGEST_GROUP, WEIGHT)
        self.place = np.full(workspace.blocks + 1, NONE, BLOCK)
        self.nodes = room_for(workspace.capacity, NODE)
        self.rim = room_for(workspace.capacity, NODE)

    cdef int draw(self, Separator separator, block_t size) except -1 nogil:
        """Start at a random separator node, and keep adding a block, drawn by the length of the common border."""
        cdef node_t i, v
        cdef block_t block
        cdef arc_t e
        cdef int failures = 0
        for i in range(self.size):
            self.place[self.blocks[i]] = NONE
        self.size = self.count = 0
        self.rim[0], self.rim_size = separator.members[self.workspace.rng.below(separator.size())], 1
        self.workspace.locked.clear()
        self.workspace.locked.add(self.rim[0])
        while self.size < size and failures < DRAWS:
            v = self.rim[self.workspace.rng.below(self.rim_size)]
            if separator.graph.degree(v):
                e = separator.graph.xadj[v] + self.workspace.rng.below(separator.graph.degree(v))
                v = separator.graph.adjncy[e]
            block = separator.labels[v]
            failures += 1
            if block != separator.k and self.place[block] == NONE:
                self.place[block], self.blocks[self.size], self.reached[self.size] = self.size, block, 0
                self.size += 1
                self._flood(separator, v)
                failures = 0
        self.workspace.work += 10 * DRAWS
        if self.size < 2:
            return False
        self._close(separator)
        return self._extract(separator)

    cdef void _flood(self, Separator separator, node_t v) noexcept nogil:
        """Add v's component."""
        cdef node_t u, head = self.count
        cdef arc_t e
        cdef block_t place = self.place[separator.labels[v]]
        self.workspace.locked.add(v)
        self.nodes[self.count] = v
        self.count += 1
        while head < self.count:
            v = self.nodes[head]
            head += 1
            self.reached[place] += separator.graph.node_weights[v]
            self.workspace.work += separator.graph.degree(v) + 5
            for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
                u = separator.graph.adjncy[e]
                if not self.workspace.locked.add(u):
                    continue
                if separator.labels[u] == separator.k:
                    self.rim[self.rim_size] = u
                    self.rim_size += 1
                else:
                    self.nodes[self.count] = u
                    self.count += 1

    cdef void _close(self, Separator separator) noexcept nogil:
        """Add the rim's nodes that touch no other block, and all components around them."""
        cdef node_t u, v, i = 0
        cdef arc_t e
        while i < self.rim_size:
            v = self.rim[i]
            i += 1
            if not self._is_inside(separator, v):
                continue
            self.nodes[self.count] = v
            self.count += 1
            for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
                u = separator.graph.adjncy[e]
                if separator.labels[u] != separator.k and not self.workspace.locked.has(u):
                    self._flood(separator, u)

    cdef bint _is_inside(self, Separator separator, node_t v) noexcept nogil:
        cdef arc_t e
        cdef block_t label
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            label = separator.labels[separator.graph.adjncy[e]]
            self.workspace.work += 1
            if label != separator.k and self.place[label] == NONE:
                return False
        return True

    cdef int _extract(self, Separator separator) except -1 nogil:
        cdef node_t i
        cdef block_t label
        cdef weight_t elsewhere
        self.part.separator.limits.k = self.size
        for i in range(self.size):
            elsewhere = separator.weights[self.blocks[i]] - self.reached[i]
            self.part.separator.limits.maximum[i] = separator.limits.maximum[self.blocks[i]] - elsewhere
            self.part.separator.limits.minimum[i] = max(separator.limits.minimum[self.blocks[i]] - elsewhere, 0)
        self.part.extract(separator.graph, self.nodes, self.count, self.workspace)
        for i in range(self.count):
            label = separator.labels[self.nodes[i]]
            self.part.separator.labels[i] = self.size if label == separator.k else self.place[label]
        self.part.separator.limits.connected = separator.limits.connected
        if separator.graph.has_fixed:
            self._copy_fixed(separator)
        self.part.separator.recount()
        self.part.is_partition = False
        return True

    cdef int _copy_fixed(self, Separator separator) except -1 nogil:
        """A node that is fixed to a block outside the group is only protected here. Its patch is refused."""
        cdef node_t i
        cdef block_t block
        for i in range(self.count):
            block = separator.graph.fixed_blocks[self.nodes[i]]
            if block != NONE:
                if not self.part.graph.has_fixed:
                    self.part.graph.reserve_fixed()
                self.part.graph.fixed_blocks[i] = self.place[block]
        return 0

    cdef node_t list_changes(self, Separator separator) noexcept nogil:
        """Leave the nodes that the part has moved in `nodes`, and their new labels in `rim`."""
        cdef node_t i, changes = 0
        cdef block_t label
        for i in range(self.count):
            label = self.part.separator.labels[i]
            self.nodes[changes] = self.nodes[i]
            self.rim[changes] = separator.k if label == self.size else self.blocks[label]
            changes += separator.labels[self.nodes[changes]] != self.rim[changes]
        return changes


@cython.final
cdef class GroupSearch:
    """Tries groups of `smallest` to `largest` blocks, and keeps each result that is no worse.

    `cycle` solves a group from scratch, and `polish` is expensive, so it runs only on promising solutions.
    Without a cycle, `polish` goes on from the present labels.
    """

    cdef Workspace workspace
    cdef Cycle cycle
    cdef Refiner polish
    cdef Refiner enforce
    cdef block_t smallest
    cdef block_t largest
    cdef public double polish_gain
    cdef Group group
    cdef readonly list patches

    def __init__(
        self, Workspace workspace not None, Cycle cycle, Refiner polish not None, block_t smallest, block_t largest
    ):
        self.workspace = workspace
        self.cycle = cycle
        self.polish = polish
        self.enforce = Enforcing(workspace)
        self.smallest = min(smallest, LARGEST_GROUP)
        self.largest = min(largest, LARGEST_GROUP)
        self.polish_gain = 0.1
        if Group not in workspace.kernels:
            workspace.kernels[Group] = Group(workspace)
        self.group = workspace.kernels[Group]

    def improve(self, Separator separator not None, int64_t allowance):
        """Try groups until that much work is done."""
        cdef int64_t end = self.workspace.work + allowance
        cdef node_t changes
        with nogil:
            while (changes := self._next_success(separator, end)) != 0:
                try_labels(separator, self.group.nodes, self.group.rim, changes, True)

    def propose(self, Separator separator not None, int64_t allowance):
        """Like `improve`, but only read the separator. `patches` gets the nodes and labels of each result."""
        cdef int64_t end = self.workspace.work + allowance
        cdef node_t changes
        self.patches = []
        while True:
            with nogil:
                changes = self._next_success(separator, end)
            if changes == 0:
                return
            self.patches.append((np.array(self.group.nodes[:changes]), np.array(self.group.rim[:changes])))

    cdef node_t _next_success(self, Separator separator, int64_t end) except -1 nogil:
        """How many nodes it changes; 0 if the work has reached the end first."""
        cdef node_t changes = 0
        cdef block_t size
        while changes == 0 and separator.size() and self.workspace.work < end and not self.workspace.stopped():
            size = self.smallest + self.workspace.rng.below(self.largest - self.smallest + 1)
            if self.group.draw(separator, size) and self._beat(self.group.part, self.group.part.separator.cost()):
                changes = self.group.list_changes(separator)
        return changes

    cdef int _beat(self, Level part, Cost present) except -1 nogil:
        """Solve the part, and say whether the result costs no more than the present one."""
        cdef double rough = 0, slack = MOST_SLACK * self.workspace.rng.uniform()
        if part.graph.has_fixed:
            slack = part.separator.k  # no block can be chosen to stay small
        if self.cycle is not None:
            part.separator.limits.aim(part.graph.total_weight, part.separator.cut_weight(), slack)
            self.cycle.solve(part)
            if self.cycle.abandoned:
                return False
            if part.graph.has_costs or part.separator.limits.connected:
                self.enforce.run(part.separator)
            rough = part.separator.weight()
            if rough * (1 - OPTIMISM * self.polish_gain) > present.weight:
                self.polish_gain *= 1.01  # or a run of poor polishes would rule out all later ones
                return False
        self.polish.run(part.separator)
        if part.separator.weight() <= present.weight or present.shortfall:
            self.enforce.run(part.separator)
        if rough:
            self.polish_gain *= MEMORY
            self.polish_gain += (1 - MEMORY) * max(1 - part.separator.weight() / rough, 0.001)
        return not cheaper(present, part.separator.cost())
