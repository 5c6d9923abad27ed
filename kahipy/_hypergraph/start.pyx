"""The cycle on the dual hypergraph, as a start and as a move."""

cimport cython
from libc.stdint cimport INT32_MAX, int64_t

from kahipy._coarsening.level cimport Level
from kahipy._core.typedefs cimport NONE, block_t, node_t
from kahipy._core.workspace cimport Workspace
from kahipy._hypergraph.cycle cimport Effort, HypergraphCycle
from kahipy._hypergraph.dual cimport Dual
from kahipy._initial.initial cimport Initial


@cython.final
cdef class HypergraphStart(Initial):
    """Coarsens to `vertices_per_block`, or to `least_share` of the nodes if that is more. See cycle.pxd's Effort."""

    cdef double vertices_per_block
    cdef double least_share
    cdef int most_vertices
    cdef Effort effort
    cdef Dual dual
    cdef HypergraphCycle cycle

    def __init__(
        self,
        Workspace workspace not None,
        double vertices_per_block=100,
        double least_share=0,
        int split_tries=3,
        int growing_tries=3,
        double regrouping=0,
        int most_vertices=3,
        int window=40,
    ):
        super().__init__(workspace)
        self.vertices_per_block = vertices_per_block
        self.least_share = least_share
        self.most_vertices = most_vertices
        self.effort = Effort(0, split_tries, growing_tries, window, regrouping, 0)
        if Dual not in workspace.kernels:
            workspace.kernels[Dual] = Dual(workspace)
            workspace.kernels[HypergraphCycle] = HypergraphCycle(workspace)
        self.dual, self.cycle = workspace.kernels[Dual], workspace.kernels[HypergraphCycle]

    def improve(self, Level level not None, const block_t[::1] other not None, int64_t allowance):
        """Go on from the level's separator. The coarsest level can also express `other`, which may be the same.

        The separator stays valid and gets no heavier, but nodes that separated nothing may overload a block.
        """
        cdef node_t v
        cdef block_t block, k = level.separator.k
        cdef const block_t[::1] labels = level.separator.labels
        cdef Effort effort = Effort(0, 0, self.effort.growing_tries, self.effort.window, 0, allowance)
        self.dual.most_vertices = self.most_vertices
        with nogil:
            self.dual.build(level.graph, labels, other, k)
            for v in range(self.dual.vertices):
                block = self.dual.hypergraph.labels[v] = self.dual.block_of(level.graph, v, labels, k)
                block += k * (self.dual.block_of(level.graph, v, other, k) % (INT32_MAX // k))
                self.dual.hypergraph.zones[v] = block
            self.dual.hypergraph.zoned = True
            self._run(level, effort)

    cdef int start(self, Level level) except -1 nogil:
        self.dual.most_vertices = self.most_vertices
        self.dual.build(level.graph, level.separator.labels, level.separator.labels, NONE)
        return self._run(level, self.effort)

    cdef int _run(self, Level level, Effort effort) except -1 nogil:
        effort.coarsest = <node_t>min(
            max(self.vertices_per_block * level.separator.k, self.least_share * level.graph.n), self.dual.vertices
        )
        self.cycle.run(self.dual.hypergraph, level.separator.limits, effort)
        self.dual.label_nodes(level.separator)
        level.is_partition = False
        return 0
