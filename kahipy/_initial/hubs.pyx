"""Starting from hubs: leave them in the separator, and pack the components between them into blocks."""

cimport cython

from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._core.typedefs cimport NONE, node_t
from kahipy._core.workspace cimport Workspace
from kahipy._initial.initial cimport Initial
from kahipy._refinement.forest cimport Forest


@cython.final
cdef class HubsFirst(Initial):
    """All nodes start in the separator, and leave it while their component fits a block."""

    cdef Forest forest

    def __init__(self, Workspace workspace not None):
        super().__init__(workspace)
        self.forest = Forest(workspace)

    def pack_components(self, GraphLevel level not None, bint cut_costless=False):
        """If every component fits a block, pack them and return True. Nodes of cost 0 may be cut first."""
        cdef bint fits
        self.forest.open(level.separator)
        with nogil:
            fits = self._flood_all(level, cut_costless)
            if fits:
                self._pack(level)
        self.forest.close()
        return fits

    cdef bint _flood_all(self, GraphLevel level, bint cut_costless) noexcept nogil:
        cdef node_t v
        for v in range(level.graph.n if cut_costless else 0):
            # A flood stops at nodes that have a parent.
            self.forest.parent[v] = v if level.graph.node_costs[v] == 0 else NONE
        for v in range(level.graph.n):
            if self.forest.parent[v] == NONE and not self.forest.flood(level.separator, v):
                return False
        for v in range(level.graph.n):
            if cut_costless and level.graph.node_costs[v] == 0:
                self.forest.parent[v] = NONE
        return True

    cdef void _pack(self, GraphLevel level) noexcept nogil:
        self.forest.pack(level.separator, level.separator.labels)
        level.separator.recount()
        level.is_partition = False

    cdef int start(self, GraphLevel level) except -1 nogil:
        cdef node_t v
        self.forest.open(level.separator)
        self.forest.begin_waiting(False)
        for v in range(level.graph.n):
            self.forest.wait(level.separator, v)
        self.forest.admit_waiting(level.separator)
        self._pack(level)
        self.forest.close()
        return 0
