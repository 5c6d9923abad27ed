cimport cython

from kahipy._coarsening.level cimport Border, Level
from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport node_t
from kahipy._core.workspace cimport Workspace


@cython.final
cdef class GraphLevel(Level):
    # The level's labels are those of the separator.
    cdef readonly Csr graph
    cdef readonly Separator separator

    # After the graph was written.
    cdef int reserve(self) except -1 nogil
    # `extract` from a graph that is no level.
    cdef int induce(
        self, Csr graph, const node_t* nodes, node_t count, node_t* places, Workspace workspace
    ) except -1 nogil


cdef Border border_at(Separator separator, node_t index, Workspace workspace) noexcept nogil
