from kahipy._core.separator cimport Separator
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.stretches cimport Stretches


# For each separator node, a job does `effort` work and needs `reach` nodes of band.
cdef bint is_worth_spreading(Workspace workspace, Separator separator, double effort, double reach) noexcept nogil
# Refine a new division of the surveyed borders, each stretch by `build(helper, share)`, where `share` is its
# part of them. Returns those refiners; none, with nothing changed, if the borders do not divide.
# Does not commit.
cdef list refine_stretches(Stretches stretches, Separator separator, double effort, double reach, object build)
