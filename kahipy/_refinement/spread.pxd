from kahipy._core.separator cimport Separator
from kahipy._core.workspace cimport Workspace


# How many stretches a job of that much work is worth; 1 where it should stay on this thread.
cdef int stretches_for(Workspace workspace, Separator separator, double work) noexcept nogil
# Refine a new division of the separator, each stretch by `build(helper, share)`, where `share` is its part
# of the separator. Returns those refiners; none, with nothing changed, if the separator does not divide.
# Does not commit.
cdef list refine_stretches(Workspace workspace, Separator separator, double work, object build)
