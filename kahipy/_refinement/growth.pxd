from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport block_t, node_t
from kahipy._refinement.refiner cimport Refiner
from kahipy._refinement.splits cimport Splits


cdef class Growth(Refiner):
    # Grows one block, best gain first. workspace.queue holds the candidates by exact gain, and
    # workspace.marks every node that was ever offered. Gains only rise, so no locks are needed.
    cdef block_t target
    cdef block_t source  # the only block that may lose nodes, or NONE for any
    cdef node_t offered  # workspace.nodes[:offered] are the marked nodes, but for hopeless hubs
    cdef Splits splits
    cdef bint keeps_whole  # whether each step keeps connected blocks so

    cdef void begin(self, block_t target, block_t source) noexcept nogil
    cdef void offer(self, Separator separator, node_t v) noexcept nogil
    # Try the best candidate; False when the limits forbid its move. Does not commit.
    cdef bint step(self, Separator separator) noexcept nogil
    cdef bint _take_pieces(self, Separator separator, node_t v) noexcept nogil
