"""The steps that lead into the dual hypergraph, and that begin a bisection there."""

cimport cython

from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._coarsening.level cimport Level, Step
from kahipy._core.typedefs cimport block_t, node_t
from kahipy._core.workspace cimport Workspace
from kahipy._hypergraph.dual cimport Dual
from kahipy._hypergraph.hypergraph cimport Hypergraph

cdef double PEELING_RATE = 0.4


@cython.final
cdef class OnDual(Step):
    """Applies a step to the dual of a graph's level, where a node has up to `most_vertices` vertices."""

    cdef Step inner
    cdef int most_vertices
    cdef Dual dual

    def __init__(self, Workspace workspace not None, build, int most_vertices):
        self.inner = build(workspace)
        self.most_vertices = most_vertices
        self.dual = workspace.kernel(Dual)

    cdef int apply(self, Level level) except -1 nogil:
        self.dual.build(<GraphLevel>level, self.most_vertices)
        self.inner.apply(self.dual.hypergraph)
        return self.dual.label_nodes(<GraphLevel>level)


@cython.final
cdef class Sprout(Step):
    """One of two sides begins at its fixed vertices, or else at a random one. FM then fills it from the other."""

    cdef int apply(self, Level level) except -1 nogil:
        cdef block_t growing = <block_t>self.workspace.rng.below(2)
        cdef node_t v
        cdef bint has_root = False
        for v in range(level.n):
            level.labels[v] = 1 - growing
        for v in range(level.n if level.has_fixed() else 0):
            if level.fixed_block(v) == growing:
                level.labels[v], has_root = growing, True
        v = <node_t>self.workspace.rng.below(level.n)
        if not has_root and level.n and not (<Hypergraph>level).is_fixed(v):
            level.labels[v] = growing
        (<Hypergraph>level).peels = self.workspace.rng.uniform() < PEELING_RATE
        level.is_partition = False
        return level.recount(self.workspace)
