"""Refinement on many threads, each of which has a stretch of the separator."""

cimport cython
from libc.stdint cimport int64_t

from kahipy._core.separator cimport Cost, cheaper
from kahipy._core.typedefs cimport node_t
from kahipy._refinement.excerpt cimport Excerpt
from kahipy._refinement.refiner cimport Refiner
from kahipy._refinement.stretches cimport MOST_STRETCHES, Stretches

from functools import partial

from kahipy._parallel.scratch import ScratchGraphs

cdef int64_t LEAST_WORK = 500_000  # for one thread: some ten times what it costs to hand it a task
cdef int64_t LEAST_NODES = 64  # of the separator, in one stretch
# The band has this many nodes per separator node, or more while copying it stays a small part of the work.
cdef double LEAST_BAND = 8
cdef double WORK_PER_COPIED_ARC = 30
cdef double LEAST_WORK_PER_COPIED_ARC = 8  # below this, dividing takes about what the threads would save
cdef double FIRST_EFFORT = 2000  # work per separator node, until some has been measured


cdef inline double arcs_per_node(Separator separator) noexcept nogil:
    """With two more for the node itself."""
    return 2 + <double>separator.graph.arcs() / separator.graph.n


cdef int stretches_for(Workspace workspace, Separator separator, double work) noexcept nogil:
    cdef int count = min(workspace.shares(<int64_t>work, LEAST_WORK), workspace.shares(separator.size(), LEAST_NODES))
    cdef double band = min(LEAST_BAND * separator.size(), separator.graph.n)
    if count == 1 or work < LEAST_WORK_PER_COPIED_ARC * band * arcs_per_node(separator):
        return 1
    # Every excerpt has a node for each block.
    return max(min(count, MOST_STRETCHES, separator.graph.n // separator.k), 1)


class Excerpts(dict):
    """A workspace's excerpts by stretch. They are kept, as new memory is slow."""


cdef Excerpt excerpt_for(Workspace workspace, Stretches stretches, int stretch):
    cdef node_t nodes = workspace.blocks
    cdef Py_ssize_t label
    for label in range(stretches.mass.shape[1]):
        nodes += stretches.mass[stretch + 1, label] - stretches.mass[stretch, label]
    excerpts = workspace.shared(Excerpts)
    cdef Excerpt excerpt = excerpts.get(stretch)
    if excerpt is None or excerpt.workspace.capacity < nodes:
        roomy = min(2 * max(<int64_t>nodes, workspace.capacity // workspace.threads), workspace.capacity)
        helper = workspace.new_helper(max(nodes, roomy), workspace.blocks)
        excerpt = excerpts[stretch] = Excerpt(helper, workspace.shared(ScratchGraphs)[stretch])
    return excerpt


cdef list refine_stretches(Workspace workspace, Separator separator, double work, object build):
    cdef Stretches stretches = Stretches(workspace)
    cdef Excerpt excerpt
    cdef Cost before = separator.cost(), after
    cdef int stretch, count = stretches_for(workspace, separator, work)
    cdef double band = max(LEAST_BAND * separator.size(), work / WORK_PER_COPIED_ARC / arcs_per_node(separator))
    with nogil:
        while count > 1 and not stretches.divide(separator, count, <int64_t>band):
            count //= 4
    if count < 2:
        return []
    excerpts, refiners, tasks = [], [], []
    for stretch in range(count):
        excerpt = excerpt_for(workspace, stretches, stretch)
        members = stretches.mass[stretch + 1, separator.k] - stretches.mass[stretch, separator.k]
        excerpts.append(excerpt)
        refiners.append(build(excerpt.workspace, members / <double>stretches.mass[count, separator.k]))
        tasks.append(partial(excerpt.refine, separator, stretches, stretch, refiners[stretch]))
    workspace.spread(tasks, [(<Excerpt>each).workspace for each in excerpts])
    for excerpt in excerpts:
        excerpt.apply(separator)
    after = separator.cost()
    after.weight = before.weight
    if cheaper(before, after):  # a block of weightless nodes has been emptied
        separator.rollback()
    return refiners


@cython.final
cdef class Spread(Refiner):
    """Runs the refiners that `build` makes for a workspace: on stretches where that pays, else on the whole.

    They must be local: they only look around the separator, and leave pinned nodes alone.
    """

    cdef object build
    cdef Refiner on_whole
    cdef double effort  # work per separator node, as last measured

    def __init__(self, Workspace workspace not None, build):
        super().__init__(workspace)
        self.build = build
        self.on_whole = build(workspace)
        self.effort = FIRST_EFFORT

    cdef int refine(self, Separator separator) except -1 nogil:
        cdef int64_t start = self.workspace.work
        cdef node_t size = separator.size()
        if size == 0 or self.workspace.stopped():
            return 0
        if stretches_for(self.workspace, separator, self.effort * size) == 1 or not self._spread(separator):
            self.on_whole.run(separator)
        self.effort = <double>(self.workspace.work - start) / size
        return 0

    cdef int _spread(self, Separator separator) except -1 with gil:
        build = self.build
        refiners = refine_stretches(
            self.workspace, separator, self.effort * separator.size(), lambda helper, _: build(helper)
        )
        separator.commit()
        return len(refiners)
