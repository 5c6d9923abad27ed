from kahipy._core.stop cimport now
from kahipy._core.workspace cimport Workspace


cdef inline bint is_overdue(Workspace workspace) noexcept nogil:
    # A first answer is finished whatever the deadline. A third of a second after it, which spares small
    # graphs, the kernels leave out the tries and rounds that an answer can do without.
    return not workspace.heeds_deadline and now() > workspace.stop.deadline + 0.33
