from kahipy._core.typedefs cimport node_t
from kahipy._core.workspace cimport Workspace
from kahipy._hypergraph.hypergraph cimport Hypergraph


cdef inline node_t scratch_for(Hypergraph hypergraph) noexcept nogil:
    # How long the kernels need the scratch of a workspace.
    return max(hypergraph.n, hypergraph.nets) + 1


# fine.image has the clusters, and `coarse` their masses and weights of 0.
cdef int contract_hypergraph(Hypergraph fine, Hypergraph coarse, Workspace workspace) except -1 nogil
