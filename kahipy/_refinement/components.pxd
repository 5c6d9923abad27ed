from kahipy._core.separator cimport Cost, Separator
from kahipy._core.typedefs cimport node_t
from kahipy._refinement.balancing cimport Balancing
from kahipy._refinement.forest cimport Forest
from kahipy._refinement.refiner cimport Refiner


cdef class ComponentRefiner(Refiner):
    # Between survey() and settle() the forest alone says which nodes are in the separator,
    # and the labels need not be valid.
    cdef Forest forest
    cdef Balancing balancing
    cdef Cost before

    cdef int survey(self, Separator separator) except -1 nogil
    # Pack the components into blocks and balance these. Back to the surveyed labels if they cost less.
    cdef int settle(self, Separator separator) except -1 nogil
