"""The multilevel cycle. It runs without the GIL from the finest level down and back."""

cimport cython

from kahipy._core.separator cimport cheaper
from kahipy._core.typedefs cimport weight_t
from kahipy._refinement.cut_fm cimport cut_cost
from kahipy._refinement.overdue cimport is_overdue

cdef enum:
    MAX_DEPTH = 64

cdef long long NO_FINER_LEVEL = 1LL << 40
cdef double STALLED = 0.93  # a level that keeps more of its nodes is not worth having
cdef double HEAVIEST_CLUSTER = 2  # times the mean weight on the coarsest level
# Contraction hardly thins a random graph, whose hierarchy would be many times its size. So a level that keeps
# this share of the arcs, and at least this many, only serves to make the next one.
cdef double BULKY_SHARE = 0.85
cdef long long BULKY_ARCS = 1 << 21
# A level of this many nodes frees the coarser ones when it has their labels. Its refiners then reuse that memory.
cdef node_t LARGE_LEVEL = 1 << 17


cdef int project(Level level) except -1 nogil:
    level.project_labels()
    if level.graph.n >= LARGE_LEVEL:
        with gil:
            level.coarser = None
    return 0


@cython.final
cdef class Cycle:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self.initial_tries = self.fork_tries = 1

    cpdef int solve(self, Level level) except -1 nogil:
        self.abandoned = False
        self.clustering.begin_cycle()
        self.cover_nodes = <node_t>(self.cover_share * level.graph.n)
        self.fork_nodes = <node_t>(self.fork_share * level.graph.n)
        return self._solve(level, NO_FINER_LEVEL, 0)

    cpdef int improve(self, Level level) except -1 nogil:
        self.clustering.begin_cycle()
        return self._improve(level, 0)

    def run(self, Level level not None, bint from_scratch):
        self.workspace.poll()
        with nogil:
            if from_scratch:
                self.solve(level)
            else:
                self.improve(level)

    cdef int _solve(self, Level level, long long finer_nodes, int depth) except -1 nogil:
        cdef bint forks = level.graph.n <= self.fork_nodes < finer_nodes
        cdef int attempt, tries = self.fork_tries if forks else 1
        cdef node_t cover_nodes = self.cover_nodes
        cdef Cost cost, best
        if level.graph.n <= self.coarsest_nodes:
            tries *= self.initial_tries
        if tries == 1 or is_overdue(self.workspace):
            return self._try(level, finer_nodes, depth)
        for attempt in range(tries):
            if attempt and (self.workspace.stopped() or best.overload + best.shortfall + best.weight == 0):
                break
            if forks and attempt % 2:
                self.cover_nodes = max(cover_nodes, level.graph.n)
            self._try(level, finer_nodes, depth)
            self.cover_nodes = cover_nodes
            cost = self._cost(level)
            if attempt == 0 or cheaper(cost, best):
                best = cost
                level.save_labels()
        level.restore_labels()
        return 0

    cdef int _try(self, Level level, long long finer_nodes, int depth) except -1 nogil:
        cdef node_t v
        if self._coarsen(level, depth):
            self._solve(level.coarser, level.graph.n, depth + 1)
            project(level)
            self.workspace.work += 2 * <long long>level.graph.n
        elif self.workspace.stopped():
            self.abandoned = True
            for v in range(level.graph.n):
                level.separator.labels[v] = 0
            level.separator.recount()
            level.is_partition = True
        else:
            self.initial.start(level)
            self.abandoned |= self.workspace.stopped()
        if self.abandoned:
            return 0
        if level.is_partition:
            self.cut_refiner.run(level.separator)
            if self.cover is None or finer_nodes <= self.cover_nodes:
                return 0
            self.cover.run(level.separator)
            level.is_partition = False
        return self.refiner.run(level.separator)

    cdef int _improve(self, Level level, int depth) except -1 nogil:
        if self._coarsen(level, depth):
            level.restrict_labels()
            self._improve(level.coarser, depth + 1)
            project(level)
            self.workspace.work += 4 * <long long>level.graph.n
        if level.is_partition:
            return self.cut_refiner.run(level.separator)
        return self.refiner.run(level.separator)

    cdef int _coarsen(self, Level level, int depth) except -1 nogil:
        """Whether a coarser level was made."""
        cdef weight_t heaviest = level.graph.total_weight
        if level.graph.n <= self.coarsest_nodes or depth == MAX_DEPTH or self.workspace.stopped():
            return False
        if self.coarsest_nodes == 0:
            return self.clustering.coarsen(level, level.separator.limits.maximum[0]) < level.graph.n
        heaviest = <weight_t>(HEAVIEST_CLUSTER * heaviest / self.coarsest_nodes) + 1
        if self.clustering.coarsen(level, heaviest) >= STALLED * level.graph.n:
            return False
        if level.coarser.graph.arcs() > max(BULKY_ARCS, <long long>(BULKY_SHARE * level.graph.arcs())):
            if level.coarser.graph.n > self.coarsest_nodes and not self.workspace.stopped():
                self.clustering.coarsen(level.coarser, heaviest)
                level.skip_coarser()
        return True

    cdef Cost _cost(self, Level level) noexcept nogil:
        return cut_cost(level.separator) if level.is_partition else level.separator.cost()
