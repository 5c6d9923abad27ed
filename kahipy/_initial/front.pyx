"""Breadth-first fronts. On a regular mesh they run diagonally, where no small edge cut would."""

cimport cython
from libc.stdint cimport INT64_MAX

from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport arc_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._initial.initial cimport Initial


cdef struct Window:
    # In a breadth-first order, the nodes before `start` are block 0, and those up to `end` its neighbours.
    node_t start
    node_t end
    weight_t weight


@cython.final
cdef class Front(Initial):
    """A bisection by the lightest balanced front of `sweeps` searches.

    The first begins at a node of least degree, such as a corner, and each other at the far end of the last.
    If the first front outgrows `bound`, all nodes are left in the separator.
    """

    cdef int sweeps
    cdef public weight_t bound

    def __init__(self, Workspace workspace not None, int sweeps=2):
        super().__init__(workspace)
        self.sweeps = sweeps
        self.bound = INT64_MAX

    cdef int start(self, GraphLevel level) except -1 nogil:
        cdef node_t i, n = level.graph.n, root = self._corner(level.graph)
        cdef weight_t best = INT64_MAX
        cdef Window window
        cdef int sweep
        for sweep in range(self.sweeps if n else 0):
            window = self._sweep(level.separator, level.graph, root, INT64_MAX if sweep else self.bound)
            if window.end == n and sweep == 0:
                for i in range(n):
                    level.separator.labels[i] = 2
                break
            root = self.workspace.nodes[n - 1]
            if window.weight < best:
                best = window.weight
                for i in range(n):
                    level.separator.labels[self.workspace.nodes[i]] = 0 if i < window.start else 1 + (i < window.end)
        level.separator.recount()
        level.is_partition = False
        return 0

    cdef node_t _corner(self, Csr graph) noexcept nogil:
        cdef node_t i, v, n = graph.n, best = self.workspace.rng.below(n), offset = best
        for i in range(n):
            v = offset + i if i < n - offset else offset + i - n
            if 0 < graph.degree(v) < graph.degree(best):
                best = v
        return best

    cdef Window _sweep(self, Separator separator, Csr graph, node_t root, weight_t bound) noexcept nogil:
        """List all nodes in workspace.nodes. The queue of the search is a separator at every step."""
        cdef node_t u, v, head, tail = 0, n = graph.n
        cdef arc_t e
        cdef weight_t inside = 0, reached = 0, cost = 0, excess
        cdef weight_t total = graph.total_weight
        cdef weight_t most_inside = separator.limits.maximum[0], least_inside = separator.limits.minimum[0]
        cdef weight_t most_outside = separator.limits.maximum[1], least_outside = separator.limits.minimum[1]
        cdef Window best = Window(0, n, graph.total_cost)  # none yet
        self.workspace.marks.clear()
        for head in range(n):
            if head == tail:
                while not self.workspace.marks.add(root):
                    root = root + 1 if root + 1 < n else 0
                self.workspace.nodes[tail] = root
                reached += graph.node_weights[root]
                cost += graph.node_costs[root]
                tail += 1
            v = self.workspace.nodes[head]
            inside += graph.node_weights[v]
            cost -= graph.node_costs[v]
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                u = graph.adjncy[e]
                if self.workspace.marks.add(u):
                    self.workspace.nodes[tail] = u
                    reached += graph.node_weights[u]
                    cost += graph.node_costs[u]
                    tail += 1
            if cost > bound and best.weight > bound:
                self.workspace.work += 12 * <arc_t>tail
                return Window(0, n, graph.total_cost)
            # What lies beyond a limit would have to join the separator.
            excess = max(inside - most_inside, least_inside - inside, 0)
            excess += max(total - reached - most_outside, least_outside - total + reached, 0)
            if graph.has_costs:
                excess = <weight_t>(excess * graph.price)
            if cost + excess < best.weight and tail < n:
                best = Window(head + 1, tail, cost + excess)
        self.workspace.work += graph.arcs() + 8 * <arc_t>n
        return best
