from libc.stdint cimport uint32_t

from kahipy._core.typedefs cimport node_t
from kahipy._core.workspace cimport Workspace


cdef struct Lists:
    # List i is items[first[i]:first[i + 1]].
    node_t count
    uint32_t* first
    node_t* items


# Give each column the rows that list it, in rising order. Uses workspace.links.
cdef int transpose(Lists rows, Lists columns, Workspace workspace) except -1 nogil
