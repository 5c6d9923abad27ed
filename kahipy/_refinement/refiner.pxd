from kahipy._core.separator cimport Separator
from kahipy._core.workspace cimport Workspace


cdef class Refiner:
    # The contract: a refiner takes committed labels and leaves committed labels. A valid separator
    # stays valid, and its Cost does not rise. It ends on a budget of steps; only a stop ends it sooner.
    cdef Workspace workspace
    cdef public Refiner successor

    cdef int refine(self, Separator separator) except -1 nogil
    # This refiner, then its successors.
    cdef int run(self, Separator separator) except -1 nogil
