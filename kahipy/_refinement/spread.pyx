"""Refinement on many threads, each of which has a stretch of the separator."""

cimport cython
from libc.stdint cimport int64_t

from kahipy._core.separator cimport Cost, cheaper
from kahipy._core.typedefs cimport node_t
from kahipy._refinement.excerpt cimport Excerpt
from kahipy._refinement.refiner cimport Refiner
from kahipy._refinement.stretches cimport MOST_STRETCHES

from functools import partial

from kahipy._parallel.scratch import ScratchGraphs

cdef int64_t LEAST_WORK = 500_000  # for one thread: some ten times what it costs to hand it a task
cdef int64_t LEAST_NODES = 128  # of the separator, in one stretch
# Sharing a block's slack costs weight. So a stretch has the borders of this many blocks, or this many nodes.
cdef int LEAST_BLOCKS = 4
cdef int LONG_STRETCH = 2048
cdef double LEAST_SEAM = 0.005  # of the separator, to be worth a second round
cdef double WORK_PER_COPIED_ARC = 30  # a band grows beyond the refiners' reach while this holds
cdef double LEAST_WORK_PER_COPIED_ARC = 5  # below this, dividing takes about what the threads would save
cdef double FIRST_EFFORT = 2000  # work per separator node, until some has been measured


cdef inline double arcs_per_node(Separator separator) noexcept nogil:
    """With two more for the node itself."""
    return 2 + <double>separator.graph.arcs() / separator.graph.n


cdef inline double stretched(double reach, Separator separator) noexcept nogil:
    """Searches go far along chains, so the band widens as the mean degree falls from 4 to 2."""
    cdef double sparsity = max(2 / max(<double>separator.graph.arcs() / separator.graph.n - 2, 0.2), 1)
    return reach * sparsity * sparsity


cdef int stretches_for(Workspace workspace, Separator separator, node_t nodes, double effort) noexcept nogil:
    cdef int count = min(workspace.shares(<int64_t>(effort * nodes), LEAST_WORK), workspace.shares(nodes, LEAST_NODES))
    count = min(count, max(separator.k // LEAST_BLOCKS, separator.size() // LONG_STRETCH))
    # Every excerpt has a node for each block.
    return max(min(count, MOST_STRETCHES, separator.graph.n // separator.k), 1)


cdef bint is_worth_spreading(Workspace workspace, Separator separator, double effort, double reach) noexcept nogil:
    cdef double copied = min(stretched(reach, separator) * separator.size(), separator.graph.n)
    return (
        stretches_for(workspace, separator, separator.size(), effort) > 1
        and effort * separator.size() >= LEAST_WORK_PER_COPIED_ARC * copied * arcs_per_node(separator)
    )


class Excerpts(dict):
    """A workspace's excerpts by stretch. They are kept, as new memory is slow."""


def free_excerpts(Workspace workspace not None):
    workspace.shared(Excerpts).clear()
    workspace.shared(ScratchGraphs).clear()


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


cdef list refine_stretches(Stretches stretches, Separator separator, double effort, double reach, object build):
    cdef Workspace workspace = stretches.workspace
    cdef Excerpt excerpt
    cdef Cost before = separator.cost(), after
    cdef int stretch, count = stretches_for(workspace, separator, stretches.wanted, effort)
    cdef bint is_divided
    reach = max(stretched(reach, separator), effort / WORK_PER_COPIED_ARC / arcs_per_node(separator))
    with nogil:
        is_divided = stretches.divide(separator, count, reach)
        # Seams are worth refining even as one stretch.
        while not is_divided and count >= (2 if stretches.wanted < separator.size() else 4):
            count = (count + 2) // 3
            is_divided = stretches.divide(separator, count, reach)
    if not is_divided:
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
    cdef double band  # nodes per separator node
    cdef Refiner on_whole
    cdef double effort  # work per separator node, as last measured

    def __init__(self, Workspace workspace not None, build):
        cdef Refiner refiner
        super().__init__(workspace)
        self.build = lambda helper, share: build(helper)
        self.on_whole = refiner = build(workspace)
        while refiner is not None:
            self.band = max(self.band, refiner.reach)
            refiner = refiner.successor
        self.effort = FIRST_EFFORT

    cdef int refine(self, Separator separator) except -1 nogil:
        cdef int64_t start = self.workspace.work
        cdef node_t size = separator.size()
        if size == 0 or self.workspace.stopped():
            return 0
        if not is_worth_spreading(self.workspace, separator, self.effort, self.band) or not self._spread(separator):
            start = self.workspace.work
            self.on_whole.run(separator)
            self.effort = <double>(self.workspace.work - start) / size
        return 0

    cdef int _spread(self, Separator separator) except -1 with gil:
        """Refine the stretches, then the seams between them. False if the separator does not divide."""
        cdef Stretches stretches = Stretches(self.workspace), seams = Stretches(self.workspace)
        cdef int64_t start = self.workspace.work
        cdef node_t size
        with nogil:
            size = stretches.survey(separator, None)
        if not refine_stretches(stretches, separator, self.effort, self.band, self.build):
            return False
        separator.commit()
        self.effort = <double>(self.workspace.work - start) / size
        with nogil:
            seams.survey(separator, stretches)
        if seams.wanted > LEAST_SEAM * size and not self.workspace.stopped():
            refine_stretches(seams, separator, self.effort, self.band, self.build)
            separator.commit()
        return True
