from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport node_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.stretches cimport Stretches


# How many stretches so many separator nodes are worth, at `effort` work for each.
# 1 where the job should stay on this thread.
cdef int stretches_for(Workspace workspace, Separator separator, node_t nodes, double effort) noexcept nogil
# Refine a new division of the surveyed borders, each stretch by `build(helper, share)`, where `share` is its part
# of the separator. Returns those refiners; none, with nothing changed, if the separator does not divide.
# Does not commit.
cdef list refine_stretches(Stretches stretches, Separator separator, double effort, double reach, object build)
