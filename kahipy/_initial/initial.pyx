"""The base of all ways to start, and the plain starts for two blocks."""

cimport cython

from kahipy._coarsening.level cimport Level
from kahipy._core.separator cimport Separator
from kahipy._core.team cimport STARTING
from kahipy._core.typedefs cimport arc_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace


cdef class Initial(Step):
    cdef int apply(self, Level level) except -1 nogil:
        cdef bint has_entered = self.workspace.enter(STARTING)
        self.start(<GraphLevel>level)
        self.workspace.leave(has_entered)
        return 0

    cdef int start(self, GraphLevel level) except -1 nogil:
        with gil:
            raise NotImplementedError


@cython.final
cdef class Undivided(Initial):
    """All nodes in one block, and then a refiner that cuts the overload away."""

    cdef Step cut

    def __init__(self, Workspace workspace not None, cut):
        self.cut = cut(workspace)

    cdef int start(self, GraphLevel level) except -1 nogil:
        cdef node_t v
        for v in range(level.graph.n):
            level.separator.labels[v] = 0
        level.separator.recount()
        level.is_partition = False
        return self.cut.apply(level)


@cython.final
cdef class Growing(Initial):
    """An edge bisection: block 0 grows breadth first from a random node until it has its share."""

    cdef int start(self, GraphLevel level) except -1 nogil:
        cdef node_t v
        for v in range(level.graph.n):
            level.separator.labels[v] = 1
        if level.graph.n:
            self._grow(level.separator)
        level.separator.recount()
        level.is_partition = True
        self.workspace.work += level.graph.arcs() + 5 * <arc_t>level.graph.n
        return 0

    cdef void _grow(self, Separator separator) noexcept nogil:
        cdef node_t u, v, head = 0, tail = 0, n = separator.graph.n, seed = self.workspace.rng.below(n)
        cdef arc_t e
        cdef double targets = <double>separator.limits.target[0] + separator.limits.target[1]
        cdef double share = separator.limits.target[0] / targets if targets else 0.5
        cdef weight_t lack = <weight_t>(share * separator.graph.total_weight)
        self.workspace.marks.clear()
        while head < n and lack > 0:
            if head == tail:
                while not self.workspace.marks.add(seed):
                    seed = seed + 1 if seed + 1 < n else 0
                self.workspace.nodes[tail] = seed
                tail += 1
            v = self.workspace.nodes[head]
            head += 1
            if separator.graph.node_weights[v] > 2 * lack:
                continue
            separator.labels[v] = 0
            lack -= separator.graph.node_weights[v]
            for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
                u = separator.graph.adjncy[e]
                if self.workspace.marks.add(u):
                    self.workspace.nodes[tail] = u
                    tail += 1
