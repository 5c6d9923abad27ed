cimport cython
from libc.stdint cimport int64_t

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport node_t
from kahipy._core.workspace cimport Body, Workspace
from kahipy._refinement.districts cimport MOST_DISTRICTS, Districts


@cython.final
cdef class Division:
    # Refining districts at once, in place. Each has a Separator that shares the labels of the whole, but lists only
    # the district's separator nodes. A refiner that goes by that list touches nothing outside the district.
    cdef Workspace workspace
    cdef Districts districts
    cdef int count
    cdef int wanted  # districts
    cdef node_t covered
    cdef list parts
    cdef void* part_of[MOST_DISTRICTS]
    cdef int attached  # how many parts share the arrays of the whole

    cdef inline node_t members(self, int district) noexcept nogil:
        return (<Separator>self.part_of[district]).size()

    # Move those of these nodes that lie inside `districts` to the lists of the parts. Returns their number.
    cdef node_t divide(self, Separator whole, const node_t* nodes, node_t count) except -1 nogil
    # Prepare for rounds of about that much work, in each of which `draw` divides all separator nodes among new
    # districts. That returns how many lie inside: 0 where dividing does not pay.
    cdef int open(self, Separator whole, int64_t work) except -1 nogil
    cdef node_t draw(self, Separator whole) except -1 nogil
    # Run body(owner, part, task, lane) for each district, and reunite them.
    cdef int work(self, Separator whole, Body body, owner, void* data) except -1 nogil
    # What the parts have not committed goes to the undo log of the whole.
    cdef void reunite(self, Separator whole) noexcept nogil
    # Let go of the whole, before another one is divided.
    cdef int close(self) except -1 nogil
    cdef int _attach(self, Separator whole) except -1 with gil
