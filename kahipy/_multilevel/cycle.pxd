cimport cython

from kahipy._coarsening.clustering cimport Clustering
from kahipy._coarsening.level cimport Level
from kahipy._core.separator cimport Cost
from kahipy._core.typedefs cimport node_t
from kahipy._core.workspace cimport Workspace
from kahipy._initial.initial cimport Initial
from kahipy._refinement.refiner cimport Refiner


@cython.final
cdef class Cycle:
    cdef Workspace workspace
    cdef public Clustering clustering
    cdef public Initial initial
    cdef public Refiner cut_refiner  # for an edge partition
    cdef public Refiner cover  # None for a cycle that ends with an edge partition
    cdef public Refiner refiner  # for a separator, on every level
    cdef public node_t coarsest_nodes  # 0: coarsen until nothing can be contracted
    # An edge partition is carried up to levels with this share of the nodes. Every other try of a fork
    # carries it up to the fork: where coarse separators are thick, the cut is the better guide.
    cdef public double cover_share
    cdef node_t cover_nodes
    cdef public int initial_tries
    # The first level with at most this share of the nodes is solved fork_tries times; the tries share
    # the finer levels.
    cdef public double fork_share
    cdef node_t fork_nodes
    cdef public int fork_tries
    cdef readonly bint abandoned  # a stop came before the last solve had a real answer

    # Label a level from scratch.
    cpdef int solve(self, Level level) except -1 nogil
    # Carry the labels down a new hierarchy and refine them on the way up. The zones must keep
    # different labels apart. The cost never rises.
    cpdef int improve(self, Level level) except -1 nogil
    cdef int _solve(self, Level level, long long finer_nodes, int depth) except -1 nogil
    cdef int _try(self, Level level, long long finer_nodes, int depth) except -1 nogil
    cdef int _improve(self, Level level, int depth) except -1 nogil
    cdef int _coarsen(self, Level level, int depth) except -1 nogil
    cdef Cost _cost(self, Level level) noexcept nogil
