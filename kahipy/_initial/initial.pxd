from kahipy._coarsening.level cimport Level
from kahipy._core.workspace cimport Workspace


cdef class Initial:
    cdef Workspace workspace

    # Label the level from scratch, and set level.is_partition. Blocks may be overloaded or empty.
    cdef int start(self, Level level) except -1 nogil
