cimport cython
from libc.stdint cimport int64_t

from kahipy._coarsening.clustering cimport Clustering
from kahipy._coarsening.level cimport Level, Step
from kahipy._core.typedefs cimport node_t


@cython.final
cdef class Cycle(Step):
    # See CycleConfig for the settings.
    cdef Clustering clustering
    cdef readonly Step initial
    cdef Step cut_refiner
    cdef Step cover
    cdef Step refiner
    cdef Step regrouping
    cdef bint cuts_edges  # the result is an edge partition
    cdef double coarsest_nodes
    cdef double coarsest_nodes_per_block
    cdef double coarsest_share
    cdef double heaviest_cluster
    cdef double cover_share
    cdef double fork_share
    cdef double regrouping_effort
    cdef int initial_tries
    cdef int fork_tries

    # The run at hand.
    cdef node_t coarsest
    cdef node_t cover_nodes
    cdef node_t fork_nodes
    cdef int64_t began
    cdef readonly bint abandoned  # a stop came before the last solve had a real answer

    # Label a level from scratch.
    cdef int solve(self, Level level) except -1 nogil
    # Carry the labels down a new hierarchy and refine them on the way up. The zones must keep
    # different labels apart. The cost never rises.
    cdef int improve(self, Level level) except -1 nogil
    cdef void _begin(self, Level level) noexcept nogil
    cdef int _solve(self, Level level, int64_t finer_nodes, int depth) except -1 nogil
    cdef int _try(self, Level level, int64_t finer_nodes, int depth) except -1 nogil
    cdef int _start(self, Level level) except -1 nogil
    cdef int _improve(self, Level level, int depth) except -1 nogil
    cdef int _coarsen(self, Level level, int depth) except -1 nogil
    cdef int _project(self, Level level) except -1 nogil
