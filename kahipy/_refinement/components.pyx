"""The base of the refiners that work on components, whatever blocks these are in."""

from libc.stdint cimport int64_t

from kahipy._core.separator cimport cheaper
from kahipy._core.workspace cimport Workspace


cdef class ComponentRefiner(Refiner):
    def __init__(self, Workspace workspace not None, int64_t allowance=0):
        super().__init__(workspace)
        self.allowance = allowance
        self.forest = Forest(workspace)
        self.balancing = Balancing(workspace)

    cdef int survey(self, Separator separator) except -1 nogil:
        self.before = separator.cost()
        return self.forest.survey(separator)

    cdef int settle(self, Separator separator) except -1 nogil:
        cdef node_t v
        self.forest.pack(separator, separator.places)
        self.forest.close()
        for v in range(separator.graph.n):
            if separator.labels[v] != separator.places[v]:
                separator.move(v, separator.places[v])
        self.balancing.relieve(separator)
        if separator.cost().shortfall:
            self.balancing.fill(separator)
        if cheaper(self.before, separator.cost()):
            separator.rollback()
        separator.commit()
        return 0
