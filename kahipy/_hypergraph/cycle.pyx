"""The k-way multilevel cycle on a hypergraph."""

cimport cython

from kahipy._core.separator cimport Cost
from kahipy._core.typedefs cimport weight_t
from kahipy._hypergraph.partitioner cimport MAX_DEPTH, project_labels

cdef double HEAVIEST_CLUSTER = 6  # times the mean mass on the coarsest level


@cython.final
cdef class HypergraphCycle:
    def __init__(self, Workspace host not None):
        self.host = host

    cdef int _allocate(self, node_t capacity) except -1 with gil:
        self.workspace = Workspace(capacity, self.host.blocks, self.host.rng, self.host.stop, self.host.pool)
        self.partitioner = Partitioner(self.workspace)
        self.groups = CoarseGroups(self.partitioner)
        return 0

    cdef int run(self, Hypergraph hypergraph, Limits limits, Effort effort) except -1 nogil:
        cdef node_t size = max(hypergraph.n, hypergraph.nets, 2)
        if self.workspace is None or size > self.workspace.capacity:
            self._allocate(size + size // 4)
        self.effort = effort
        self.partitioner.coarsener.window = effort.window
        self.workspace.threads = self.host.threads
        self.workspace.heeds_deadline = self.host.heeds_deadline
        self.workspace.poll()
        self.began = self.workspace.work
        self._descend(hypergraph, limits, 0)
        self.host.work += self.workspace.work - self.began
        self.host.poll()
        return 0

    cdef int _descend(self, Hypergraph hypergraph, Limits limits, int depth) except -1 nogil:
        cdef weight_t heaviest = <weight_t>(HEAVIEST_CLUSTER * hypergraph.total_mass / max(self.effort.coarsest, 3))
        if (
            hypergraph.n > self.effort.coarsest
            and depth < MAX_DEPTH
            and not self.workspace.stopped()
            and self.partitioner.coarsener.coarsen(hypergraph, heaviest + 1)
        ):
            self._descend(hypergraph.coarser, limits, depth + 1)
            project_labels(hypergraph)
        else:
            self._solve_coarsest(hypergraph, limits)
        if not self.workspace.stopped():
            self.partitioner.fm.refine(hypergraph, limits, False)
        return 0

    cdef int _solve_coarsest(self, Hypergraph hypergraph, Limits limits) except -1 nogil:
        cdef Cost cost
        cdef int64_t spent
        hypergraph.zoned = False
        self.partitioner.growing_tries = self.effort.growing_tries
        if self.effort.split_tries:
            self.partitioner.split_tries = self.effort.split_tries
            self.partitioner.partition(hypergraph, limits, &cost)
        self.partitioner.split_tries = 1
        spent = self.workspace.work - self.began
        return self.groups.improve(
            hypergraph, limits, max(<int64_t>(self.effort.regrouping * spent), self.effort.allowance - spent)
        )
