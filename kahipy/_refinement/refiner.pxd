from kahipy._coarsening.level cimport Step
from kahipy._core.separator cimport Separator


cdef class Refiner(Step):
    # A refiner takes committed labels and leaves committed labels. It ends on a budget of steps; only a stop ends
    # it sooner. A valid separator stays valid. Its Cost does not rise, unless Enforcing mends a constraint or
    # Annealing wanders.
    cdef public Refiner successor

    cdef int refine(self, Separator separator) except -1 nogil
    # This refiner, then its successors.
    cdef int run(self, Separator separator) except -1 nogil
