from kahipy._core.separator cimport Separator
from kahipy._core.workspace cimport Workspace


# Release the separator nodes that touch fewer than two blocks. Unless `may_overload`, those whose
# block has no room stay. Does not commit.
cdef int release_idle_nodes(Separator separator, Workspace workspace, bint may_overload) except -1 nogil
