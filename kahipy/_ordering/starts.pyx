"""A start for dissection, whose limits are loose because its refiners put a price on imbalance."""

cimport cython

from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._coarsening.level cimport Step
from kahipy._core.typedefs cimport weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._initial.initial cimport Initial


@cython.final
cdef class Evenly(Initial):
    """Holds a start that would use all the room to the limit of an edge bisection."""

    cdef Step inner

    def __init__(self, Workspace workspace not None, build):
        super().__init__(workspace)
        self.inner = build(workspace)

    cdef int start(self, GraphLevel level) except -1 nogil:
        cdef weight_t loose = level.separator.limits.maximum[0]
        cdef weight_t tight = <weight_t>(level.separator.limits.stretch * loose)
        level.separator.limits.maximum[0] = level.separator.limits.maximum[1] = tight
        self.inner.apply(level)
        level.separator.limits.maximum[0] = level.separator.limits.maximum[1] = loose
        return 0
