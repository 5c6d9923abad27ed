cimport cython
from libc.stdint cimport int64_t, uint8_t

from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Limits, Separator
from kahipy._core.typedefs cimport block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.assembly cimport Assembly


cdef struct Climate:
    double temperature
    double toll  # the price of a unit of weight by which a block misses its limits


@cython.final
cdef class Connector:
    # Pieces below k are the blocks, and all others are strays. A block's value is what its nodes cost, less its
    # toll. Blocks stay connected, but may end overloaded. A fixed node is never a stray, and never leaves its block.
    cdef Workspace workspace
    cdef Csr graph
    cdef Limits limits
    cdef block_t k
    cdef Assembly pieces
    cdef double[::1] values  # at the last commit
    cdef double toll
    cdef double[::1] tolls  # per block, a factor
    cdef uint8_t[::1] is_anchored  # per block: some node is fixed to it
    cdef block_t changed_blocks

    # The separator's blocks must be connected. `store` does not commit.
    cdef void load(self, Separator separator) noexcept nogil
    cdef void store(self, Separator separator) noexcept nogil
    cdef void anneal(self, int64_t allowance, Climate first, Climate last) noexcept nogil

    cdef double _worth(self, block_t block, weight_t weight, weight_t cost) noexcept nogil
    cdef double _value(self, block_t block) noexcept nogil
    cdef void _propose(self, double allowance) noexcept nogil
    cdef block_t _target(self, node_t v) noexcept nogil
    cdef bint _advance(self, node_t v, block_t target, double allowance) noexcept nogil
    cdef double _least_loss(self, block_t piece) noexcept nogil
    cdef void _stray(self, node_t v, double allowance) noexcept nogil
    cdef double _gain(self, block_t block, weight_t weight, weight_t cost) noexcept nogil
    cdef void _vacate(self, block_t block) noexcept nogil
    cdef void _visit(self, double allowance) noexcept nogil
    cdef double _loss(self) noexcept nogil
    cdef void _decide(self, bint accepts) noexcept nogil
