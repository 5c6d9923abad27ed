from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport node_t, weight_t
from kahipy._initial.initial cimport Initial


cdef class Components(Initial):
    # The connected components of a graph without some nodes, in a union-find forest that nodes
    # rejoin one by one. parent[v] is NONE while v is out; weight is set at the roots.
    cdef node_t[::1] parent
    cdef weight_t[::1] weight

    cdef inline node_t root(self, node_t v) noexcept nogil:
        while self.parent[v] != v:
            self.parent[v] = self.parent[self.parent[v]]
            v = self.parent[v]
        return v

    cdef weight_t joined_weight(self, Separator separator, node_t v) noexcept nogil
    cdef void join(self, Separator separator, node_t v) noexcept nogil
    cdef void pack(self, Separator separator) noexcept nogil
