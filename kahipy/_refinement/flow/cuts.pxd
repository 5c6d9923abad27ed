cimport cython
from libc.stdint cimport int32_t, uint8_t

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport node_t, weight_t
from kahipy._refinement.flow.network cimport half_t
from kahipy._refinement.flow.region cimport Region


@cython.final
cdef class Cuts:
    # The two outermost minimum cuts of a maximum preflow. Each side holds the halves that it reaches
    # in the residual network. A node with only its near half reached lies in that side's cut.
    cdef Region region
    cdef uint8_t[::1] reached  # per half, one bit per side
    cdef half_t[:, ::1] halves  # halves[side, :count[side]], in the order of discovery
    cdef int32_t count[2]
    cdef int32_t tried[2]  # halves before this one cannot be pierced for free
    cdef weight_t weight[2]  # of the side's block under the side's cut
    cdef weight_t cut[2]  # the weight of that cut

    # What was a side's when it was last pierced. No flow enters or leaves it any more, so it stays that side's.
    cdef int32_t settled[2]
    cdef weight_t settled_weight[2]
    cdef weight_t settled_cut[2]

    cdef int begin(self) except -1 nogil  # for a new network
    cdef int find(self, Separator separator) except -1 nogil
    cdef bint widen(self, Separator separator, int side) noexcept nogil
    cdef bint pierce(self, int side, node_t limit) noexcept nogil
    cdef weight_t beyond(self, Separator separator, int side) noexcept nogil
    cdef void apply(self, Separator separator, int side) noexcept nogil
    cdef int _allocate(self, int32_t halves) except -1 with gil
    cdef void _reach(self, half_t half, int side) noexcept nogil
    cdef void _spread(self, Separator separator, int side, int32_t start) noexcept nogil
    cdef bint _can_pierce(self, half_t half, int side) noexcept nogil
