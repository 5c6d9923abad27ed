"""Solving groups of adjacent blocks again as problems of their own, on a graph or on its dual."""

cimport cython
from libc.stdint cimport int64_t

from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._coarsening.level cimport Level, Step
from kahipy._core.chunks cimport Chunk
from kahipy._core.separator cimport Cost, Separator, cheaper
from kahipy._core.team cimport STARTING
from kahipy._core.typedefs cimport LARGE, NONE, block_t, node_t, weight_t, with_room_to_grow
from kahipy._core.workspace cimport Body, Workspace
from kahipy._multilevel.cycle cimport Cycle
from kahipy._refinement.districts cimport MOST_DISTRICTS, Districts

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._core.memory import room_to_fill
from kahipy._multilevel.bisection import new_part
from kahipy._refinement.enforcing import Enforcing
from kahipy._refinement.refiner import build_refiners

cdef enum:
    LARGEST_GROUP = 7
    FEWEST_GROUPS = 4  # in a round, whatever the allowance

cdef double ROUND_SHARE = 0.65  # of a graph, since many threads solve all groups of a round at once
cdef double FIRST_EFFORT = 60  # work per arc or pin of a group, until some has been measured
cdef double FIRST_POLISH_GAIN = 0.1
cdef double MEMORY = 0.8  # of the running mean of what polishing gains
cdef double OPTIMISM = 1.3  # a solution is polished if this many mean gains would make it good enough
cdef double MOST_SLACK = 0.04


@cython.final
cdef class Regrouping(Step):
    """Rounds of districts of `smallest` to `largest` blocks, which are tasks. Each result that is no worse is kept.

    A cycle solves a district from scratch. A graph needs a `polish`, which follows if the solution promises enough.
    """

    cdef Cycle cycle
    cdef bint is_on_graph
    cdef Step polish
    cdef Step enforce
    cdef block_t smallest
    cdef block_t largest
    cdef double polish_gain  # the share of the weight
    cdef double gains[MOST_DISTRICTS]  # of this round's polishes; negative where there was none
    cdef Districts districts
    cdef node_t[::1] vertices  # district i has those from starts[i] on
    cdef node_t starts[MOST_DISTRICTS + 2]

    def __init__(self, Workspace workspace not None, config, sizes, polish=()):
        self.cycle = workspace.kernel(Cycle, config)
        self.is_on_graph = len(polish) > 0
        if self.is_on_graph:
            self.polish, self.enforce = build_refiners(polish, workspace), workspace.kernel(Enforcing)
        self.smallest, self.largest = min(sizes[0], LARGEST_GROUP), min(sizes[1], LARGEST_GROUP)
        self.districts = Districts(workspace)
        self.vertices = np.empty(0, NODE)

    cdef int apply(self, Level level) except -1 nogil:
        cdef int64_t began = self.workspace.work, end = began + self.allowance
        cdef double share = min(0.5 * (self.smallest + self.largest) / level.limits.k, 1)  # of one group
        cdef double effort = FIRST_EFFORT * level.size() * share
        cdef double most = (ROUND_SHARE if self.is_on_graph else 1) / share
        cdef int i, groups = 0
        cdef bint has_entered = self.workspace.enter(STARTING)
        self.polish_gain = FIRST_POLISH_GAIN
        if level.borders() == NONE:
            level.recount(self.workspace)
        while self.workspace.work < end and not self.workspace.stopped():
            self.districts.survey(level, None)
            i = <int>min(max(min((end - self.workspace.work) / (effort + 1), most), FEWEST_GROUPS), MOST_DISTRICTS)
            self.districts.draw(self.smallest, self.largest, i)
            if self.districts.count == 0:
                break
            self._list_vertices(level)
            self.workspace.fork(self.districts.count, <int64_t>effort, <Body>solve_district, self, level, NULL)
            level.recount(self.workspace)
            for i in range(self.districts.count if self.is_on_graph else 0):
                # Without the rise, a run of poor polishes would rule out all later ones.
                self.polish_gain *= 1.01 if self.gains[i] < 0 else MEMORY
                self.polish_gain += (1 - MEMORY) * max(self.gains[i], 0)
            groups += self.districts.count
            effort = <double>(self.workspace.work - began) / groups
        if level.n >= LARGE:
            self.vertices = self.workspace.nodes[:0]
        self.workspace.leave(has_entered)
        return 0

    cdef int _list_vertices(self, Level level) except -1 nogil:
        cdef node_t v, i
        cdef block_t district
        if level.n > self.vertices.shape[0]:
            with gil:
                self.vertices = room_to_fill(with_room_to_grow(level.n), NODE)
        if self.is_on_graph:
            self._place_separator((<GraphLevel>level).separator)
        for i in range(self.districts.count + 2):
            self.starts[i] = 0
        for v in range(level.n):
            self.starts[self._district_of(level, v) + 2] += 1
        self.starts[1] = 0
        for i in range(self.districts.count):
            self.starts[i + 2] += self.starts[i + 1]
        for v in range(level.n):
            if (district := self._district_of(level, v)) != NONE:
                self.vertices[self.starts[district + 1]] = v
                self.starts[district + 1] += 1
        self.workspace.work += 2 * <int64_t>level.n
        return 0

    cdef int _place_separator(self, Separator separator) except -1 nogil:
        """A node that is fixed to a block of another district must stay where it is."""
        cdef node_t i, v
        self.districts.assign(separator, &separator.members[0], separator.size())
        for i in range(separator.size()):
            v = separator.members[i]
            separator.places[v] = self.workspace.flow_nodes[i]
            if separator.graph.fixed_block(v) != NONE:
                if self.districts.of_block[separator.graph.fixed_block(v)] != self.workspace.flow_nodes[i]:
                    separator.places[v] = NONE
        return 0

    cdef inline block_t _district_of(self, Level level, node_t v) noexcept nogil:
        if level.labels[v] == level.limits.k:
            return level.image[v]
        return self.districts.of_block[level.labels[v]]

    cdef int _solve(self, Level level, int district, Level part, Regrouping own) except -1 nogil:
        """`own` has the kernels of the thread."""
        cdef const node_t* vertices = &self.vertices[self.starts[district]]
        cdef const block_t* blocks = &self.districts.blocks[self.districts.first[district]]
        cdef block_t* place = &own.workspace.block_order[0]
        cdef block_t size = self.districts.first[district + 1] - self.districts.first[district]
        cdef node_t i
        part.limits.k, part.limits.connected = size, level.limits.connected
        part.limits.may_be_empty = level.limits.may_be_empty
        for i in range(size):
            part.limits.maximum[i] = level.limits.maximum[blocks[i]]
            part.limits.minimum[i] = level.limits.minimum[blocks[i]]
            place[blocks[i]] = i
        place[level.limits.k] = size
        part.extract(level, vertices, self.starts[district + 1] - self.starts[district], own.workspace)
        for i in range(part.n):
            part.labels[i] = place[level.labels[vertices[i]]]
        for i in range(part.n if level.has_fixed() else 0):
            if level.fixed_block(vertices[i]) != NONE:
                part.fix(i, place[level.fixed_block(vertices[i])])
        part.recount(own.workspace)
        if own._beat(part, part.cost(), self.polish_gain, &self.gains[district]):
            for i in range(part.n):
                level.labels[vertices[i]] = level.limits.k if part.labels[i] == size else blocks[part.labels[i]]
        return 0

    cdef int _beat(self, Level part, Cost present, double usual_gain, double* gain) except -1 nogil:
        """Solve the part, and say whether the result costs no more than the present one."""
        cdef weight_t rough, cut = part.total_weight
        cdef block_t block
        cdef double slack = MOST_SLACK * self.workspace.rng.uniform()
        if part.has_fixed() or not self.is_on_graph:  # then no block is chosen to stay small
            slack = part.limits.k
        for block in range(part.limits.k):
            cut -= part.block_weight(block)
        part.limits.aim(part.total_weight, cut, slack)
        gain[0] = -1
        self.cycle.solve(part)
        if self.cycle.abandoned:
            return False
        if self.is_on_graph:
            if (<GraphLevel>part).graph.has_costs or part.limits.connected:
                self.enforce.apply(part)
            rough = part.cost().weight
            if rough * (1 - OPTIMISM * usual_gain) > present.weight:
                return False
            self.polish.apply(part)
            if part.cost().weight <= present.weight or present.shortfall:
                self.enforce.apply(part)
            gain[0] = max(1 - part.cost().weight / (rough + 1e-9), 0.001)
        return not cheaper(present, part.cost())


cdef int64_t solve_district(Regrouping regrouping, Level level, Chunk task, Workspace lane) except -1 with gil:
    cdef Regrouping own = <Regrouping>regrouping.on(lane)
    cdef node_t vertices = regrouping.starts[task.index + 1] - regrouping.starts[task.index]
    cdef Level part = lane.kept(vertices, new_part, type(level), LARGEST_GROUP)
    with nogil:
        return regrouping._solve(level, task.index, part, own)
