from kahipy._core.typedefs cimport node_t
from kahipy._core.workspace cimport Workspace
from kahipy._hypergraph.hypergraph cimport Hypergraph


cdef inline node_t scratch_for(Hypergraph hypergraph) noexcept nogil:
    # How long the kernels need the scratch of a workspace. The table of nets takes most.
    return max(hypergraph.n, hypergraph.nets + hypergraph.nets // 2) + 2


# fine.image has the clusters.
cdef int contract_hypergraph(Hypergraph fine, Hypergraph coarse, node_t clusters, Workspace workspace) except -1 nogil
