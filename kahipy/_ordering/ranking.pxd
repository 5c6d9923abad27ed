from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport node_t
from kahipy._core.workspace cimport Workspace


# The root of a lowest elimination tree of a graph that is itself a tree.
cdef node_t best_root(Csr tree, Workspace workspace) noexcept nogil
