cimport cython

from kahipy._coarsening.level cimport Level
from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport arc_t, node_t
from kahipy._core.workspace cimport Workspace

cdef enum:
    LEAST_CHUNK = 1 << 16  # arcs for one thread: a third of a millisecond


@cython.final
cdef class Contraction:
    # Builds the rows of a coarse graph. The clusters are the rings of workspace.links, and
    # workspace.nodes lists a member of each.
    cdef Workspace workspace
    cdef arc_t[::1] arc_to  # per cluster, 1 + the last arc that led to it; 0 at first

    cdef int contract(self, Level level, node_t clusters) except -1 nogil
    cdef int _contract_in_chunks(self, Level level, node_t clusters, int chunks) except -1 with gil
    cdef arc_t _fine_arcs(self, Csr fine, node_t first, node_t last) noexcept nogil
    cdef void _write_rows(self, Level level, node_t first, node_t last, Csr rows, arc_t spare) noexcept nogil
