from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport node_t, weight_t
from kahipy._core.workspace cimport Workspace


# roots[v] is NONE for the nodes that are left out. Set every other one to the first node of its component.
cdef int find_roots(Csr graph, node_t* roots, Workspace workspace) except -1 nogil

# Add each node's amount to totals[groups[node]], unless its group is NONE.
cdef int add_by_group(
    node_t nodes, const node_t* groups, const weight_t* amounts, weight_t* totals, Workspace workspace
) except -1 nogil
