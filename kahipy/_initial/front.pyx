"""Breadth-first fronts. On a regular mesh they run diagonally, where no small edge cut would."""

cimport cython

from kahipy._coarsening.level cimport Level
from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport NONE, arc_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._initial.initial cimport Initial


cdef struct Window:
    # In a breadth-first order, the nodes before `start` are block 0, and those up to `end` its neighbours.
    node_t start
    node_t end
    weight_t weight


@cython.final
cdef class Front(Initial):
    """A bisection by the lightest balanced front of `sweeps` searches, each from the far end of the last."""

    cdef int sweeps

    def __init__(self, Workspace workspace not None, int sweeps=2):
        super().__init__(workspace)
        self.sweeps = sweeps

    cdef int start(self, Level level) except -1 nogil:
        cdef node_t i, n = level.graph.n, root
        cdef weight_t best = NONE
        cdef Window window
        root = self.workspace.rng.below(n)
        for _ in range(self.sweeps if n else 0):
            window = self._sweep(level.separator, level.graph, root)
            root = self.workspace.nodes[n - 1]
            if best == NONE or window.weight < best:
                best = window.weight
                for i in range(n):
                    level.separator.labels[self.workspace.nodes[i]] = 0 if i < window.start else 1 + (i < window.end)
        level.separator.recount()
        level.is_partition = False
        return 0

    cdef Window _sweep(self, Separator separator, Csr graph, node_t root) noexcept nogil:
        """List all nodes in workspace.nodes. The queue of the search is a separator at every step."""
        cdef node_t u, v, head, tail = 0, n = graph.n
        cdef arc_t e
        cdef weight_t inside = 0, reached = 0, excess
        cdef weight_t total = graph.total_weight
        cdef weight_t most_inside = separator.limits.maximum[0], least_inside = separator.limits.minimum[0]
        cdef weight_t most_outside = separator.limits.maximum[1], least_outside = separator.limits.minimum[1]
        cdef Window best = Window(0, n, total)
        self.workspace.marks.clear()
        for head in range(n):
            if head == tail:
                while not self.workspace.marks.add(root):
                    root = root + 1 if root + 1 < n else 0
                self.workspace.nodes[tail] = root
                reached += graph.node_weights[root]
                tail += 1
            v = self.workspace.nodes[head]
            inside += graph.node_weights[v]
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                u = graph.adjncy[e]
                if self.workspace.marks.add(u):
                    self.workspace.nodes[tail] = u
                    reached += graph.node_weights[u]
                    tail += 1
            # What lies beyond a limit would have to join the separator.
            excess = max(inside - most_inside, least_inside - inside, 0)
            excess += max(total - reached - most_outside, least_outside - total + reached, 0)
            if reached - inside + excess < best.weight and tail < n:
                best = Window(head + 1, tail, reached - inside + excess)
        self.workspace.work += graph.arcs() + 8 * <arc_t>n
        return best
