cimport cython

from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport arc_t, node_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.stretches cimport Stretches


@cython.final
cdef class Excerpt:
    # One stretch as a problem of its own: its movable nodes, and after them a pinned node per block that
    # stands for the rest of it. Arcs lead to the pinned nodes but not back, and have no weights.
    # Blocks weigh what they weigh in the whole graph, and their limits leave the stretch's share of the slack.
    cdef Workspace workspace
    cdef Csr graph
    cdef Separator part
    cdef node_t[::1] nodes  # in the whole graph
    cdef node_t changes  # workspace.nodes[:changes] are the part's nodes that the refiner moved

    cdef int _copy_graph(self, Separator whole, Stretches stretches, int stretch) except -1 nogil
    cdef arc_t _list_nodes(self, Csr graph, Stretches stretches, int stretch) noexcept nogil
    cdef int _copy_labels(self, Separator whole, Stretches stretches, int stretch) except -1 nogil
    # Make the refiner's moves in the whole separator. Does not commit.
    cdef void apply(self, Separator whole) noexcept nogil
