from kahipy._core.stop cimport now
from kahipy._core.workspace cimport Workspace

cdef enum:
    SMALL_GRAPH = 100_000  # nodes; such a graph gets another second, which is all that most need


cdef inline bint is_overdue(Workspace workspace) noexcept nogil:
    # A first answer is finished whatever the deadline. Past it, the kernels leave out the tries and
    # rounds that an answer can do without.
    return not workspace.heeds_deadline and now() > workspace.stop.deadline + (workspace.capacity < SMALL_GRAPH)
