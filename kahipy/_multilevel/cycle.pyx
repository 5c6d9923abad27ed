"""The multilevel cycle, for a graph and its dual alike. It runs without the GIL from the finest level down and back."""

cimport cython

from kahipy._core.separator cimport Cost, cheaper
from kahipy._core.team cimport REFINING
from kahipy._core.typedefs cimport LARGE
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.overdue cimport is_overdue

from kahipy._initial.cover import VertexCover
from kahipy._refinement.refiner import build_refiners

cdef enum:
    MAX_DEPTH = 64

cdef int64_t NO_FINER_LEVEL = 1LL << 40
cdef double STALLED = 0.94  # a level that keeps more of its vertices is not worth having
# Contraction hardly thins a random graph, whose hierarchy would be many times its size. So a level that keeps
# this share of the arcs or pins, and at least this many, only serves to make the next one.
cdef double BULKY_SHARE = 0.85
cdef int64_t BULKY_SIZE = 1 << 21


@cython.final
cdef class Cycle(Step):
    def __init__(self, Workspace workspace not None, config):
        self.clustering, self.initial = config.clustering(workspace), config.initial(workspace)
        self.refiner = build_refiners(config.refiners, workspace)
        self.cut_refiner = build_refiners(config.cut_refiners, workspace)
        self.cuts_edges = not config.refiners
        self.cover = VertexCover(workspace) if config.refiners and config.cut_refiners else None
        self.regrouping = config.regrouping and config.regrouping(workspace)
        self.regrouping_effort = config.regrouping_effort
        self.coarsest_nodes, self.coarsest_share = config.coarsest_nodes, config.coarsest_share
        self.coarsest_nodes_per_block = config.coarsest_nodes_per_block
        self.heaviest_cluster, self.cover_share = config.heaviest_cluster, config.cover_share
        self.initial_tries = config.initial_tries
        self.fork_share, self.fork_tries = config.fork_share, config.fork_tries

    def run(self, Level level not None, bint from_scratch):
        self.workspace.poll()
        with nogil:
            if from_scratch:
                self.solve(level)
            else:
                self.improve(level)

    cdef int apply(self, Level level) except -1 nogil:
        return self.solve(level)

    cdef int solve(self, Level level) except -1 nogil:
        self._begin(level)
        return self._solve(level, NO_FINER_LEVEL, 0)

    cdef int improve(self, Level level) except -1 nogil:
        self._begin(level)
        return self._improve(level, 0)

    cdef void _begin(self, Level level) noexcept nogil:
        cdef double coarsest = max(self.coarsest_nodes_per_block * level.limits.k, self.coarsest_share * level.n)
        self.coarsest = <node_t>min(max(self.coarsest_nodes, coarsest), level.n)
        self.cover_nodes, self.fork_nodes = <node_t>(self.cover_share * level.n), <node_t>(self.fork_share * level.n)
        self.abandoned, self.began = False, self.workspace.work
        self.clustering.begin_cycle()

    cdef int _solve(self, Level level, int64_t finer_nodes, int depth) except -1 nogil:
        cdef bint forks = level.n <= self.fork_nodes < finer_nodes
        cdef int attempt, tries = self.fork_tries if forks else 1
        cdef node_t cover_nodes = self.cover_nodes
        cdef Cost cost, best
        cdef bint is_best = True
        if level.n <= self.coarsest:
            tries *= self.initial_tries
        if tries == 1 or is_overdue(self.workspace):
            return self._try(level, finer_nodes, depth)
        for attempt in range(tries):
            if attempt and (self.workspace.stopped() or best.overload + best.shortfall + best.weight == 0):
                break
            if forks and attempt % 2:
                self.cover_nodes = max(cover_nodes, level.n)
            self._try(level, finer_nodes, depth)
            self.cover_nodes = cover_nodes
            cost = level.cost()
            is_best = attempt == 0 or cheaper(cost, best)
            if is_best:
                best = cost
                level.save_labels()
        return 0 if is_best else level.restore_labels(self.workspace)

    cdef int _try(self, Level level, int64_t finer_nodes, int depth) except -1 nogil:
        cdef bint is_coarsest = not self._coarsen(level, depth)
        if is_coarsest:
            self._start(level)
        else:
            self._solve(level.coarser, level.n, depth + 1)
            self._project(level)
        if self.abandoned:
            return 0
        if level.is_partition:
            self.cut_refiner.apply(level)
            if self.cuts_edges or finer_nodes <= self.cover_nodes:
                return 0
            self.cover.apply(level)
            level.is_partition = False
        self.refiner.apply(level)
        if is_coarsest and self.regrouping is not None:
            self.regrouping.allowance = <int64_t>(self.regrouping_effort * (self.workspace.work - self.began))
            self.regrouping.apply(level)
        return 0

    cdef int _start(self, Level level) except -1 nogil:
        level.reserve_solution()
        if self.workspace.stopped():
            level.labels[: level.n] = 0
            level.is_partition = True
            level.recount(self.workspace)
        else:
            self.initial.apply(level)
        self.abandoned |= self.workspace.stopped()
        return 0

    cdef int _improve(self, Level level, int depth) except -1 nogil:
        if self._coarsen(level, depth):
            level.restrict_labels(self.workspace)
            self._improve(level.coarser, depth + 1)
            self._project(level)
        else:
            level.recount(self.workspace)
        return self.cut_refiner.apply(level) if level.is_partition else self.refiner.apply(level)

    cdef int _coarsen(self, Level level, int depth) except -1 nogil:
        """Whether a coarser level was made."""
        cdef double share = self.heaviest_cluster / max(self.coarsest, 1)
        if level.n <= self.coarsest or depth == MAX_DEPTH or self.workspace.stopped():
            return False
        if self.coarsest == 0:
            return self.clustering.coarsen(level, level.limits.maximum[0] / (level.total_weight + 1e-9), level.n - 1)
        share += 1 / (level.total_weight + 1e-9)
        if not self.clustering.coarsen(level, share, <node_t>(STALLED * level.n)):
            return False
        if level.coarser.size() > max(BULKY_SIZE, <int64_t>(BULKY_SHARE * level.size())):
            if level.coarser.n > self.coarsest and self.clustering.coarsen(level.coarser, share, level.coarser.n - 1):
                level.skip_coarser()
        return True

    cdef int _project(self, Level level) except -1 nogil:
        cdef bint has_entered = self.workspace.enter(REFINING)
        level.project_labels(self.workspace)
        if level.coarser.n >= LARGE:
            level.empty_coarser()
        level.recount(self.workspace)
        self.workspace.leave(has_entered)
        return 0
