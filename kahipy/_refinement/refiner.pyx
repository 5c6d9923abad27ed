"""The base of all refiners of a graph's labels."""

from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._coarsening.level cimport Level
from kahipy._core.team cimport REFINING
from kahipy._core.workspace cimport Workspace


cdef class Refiner(Step):
    """On its own, the refiner that does nothing."""

    def __call__(self, Separator separator not None):
        with nogil:
            self.run(separator)

    cdef int apply(self, Level level) except -1 nogil:
        return self.run((<GraphLevel>level).separator)

    cdef int refine(self, Separator separator) except -1 nogil:
        return 0

    cdef int run(self, Separator separator) except -1 nogil:
        cdef bint has_entered = self.workspace.enter(REFINING)
        cdef bint was_widened = self.workspace.widen(separator.graph.n, separator.size())
        self.refine(separator)
        if self.successor is not None:
            self.successor.run(separator)
        self.workspace.narrow(was_widened)
        self.workspace.leave(has_entered)
        return 0


def build_refiners(builds, Workspace workspace not None):
    """The first of a chain of refiners, each made by a function of the workspace."""
    chain = [build(workspace) for build in builds] or [Refiner(workspace)]
    for refiner, successor in zip(chain, chain[1:]):
        refiner.successor = successor
    return chain[0]
