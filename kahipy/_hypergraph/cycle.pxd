cimport cython
from libc.stdint cimport int64_t

from kahipy._core.separator cimport Limits
from kahipy._core.typedefs cimport node_t
from kahipy._core.workspace cimport Workspace
from kahipy._hypergraph.groups cimport CoarseGroups
from kahipy._hypergraph.hypergraph cimport Hypergraph
from kahipy._hypergraph.partitioner cimport Partitioner


cdef struct Effort:
    node_t coarsest  # vertices
    int split_tries  # 0: keep the labels, which the zones must protect
    int growing_tries
    int window  # see coarsening.pxd
    # Groups are solved again on the coarsest level for this many times the work so far, and at least until
    # the cycle has done the allowance.
    double regrouping
    int64_t allowance


@cython.final
cdef class HypergraphCycle:
    # A dual has more vertices than its graph has nodes, so the cycle has a larger workspace of its own.
    cdef Workspace host
    cdef Workspace workspace
    cdef Partitioner partitioner
    cdef CoarseGroups groups
    cdef Effort effort
    cdef int64_t began

    cdef int run(self, Hypergraph hypergraph, Limits limits, Effort effort) except -1 nogil
    cdef int _allocate(self, node_t capacity) except -1 with gil
    cdef int _descend(self, Hypergraph hypergraph, Limits limits, int depth) except -1 nogil
    cdef int _solve_coarsest(self, Hypergraph hypergraph, Limits limits) except -1 nogil
