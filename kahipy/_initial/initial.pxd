from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._coarsening.level cimport Step


cdef class Initial(Step):
    # Label the level from scratch, and set level.is_partition. Blocks may be overloaded or empty.
    cdef int start(self, GraphLevel level) except -1 nogil
