"""Bisecting a graph with hubs by minimum cuts that hold only the cores of its large components in place.

Such a graph has a dense core and a fringe of loosely attached pieces. Which pieces to cut off is a choice
among thousands, and a flow makes it exactly: every node sends some of its weight, the price, to the core.
A piece that has more to send than its border can carry is worth cutting off at that price.
"""

cimport cython
from libc.math cimport log2f, pow
from libc.stdint cimport INT64_MAX, int64_t

from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport NONE, arc_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.flow.network cimport MAX_ARCS, SINK, SOURCE, Network
from kahipy._refinement.packing cimport Repacking

# A graph whose separator holds more than this share of the weight has no loose fringe, and its flows are slow.
THICKEST = 0.08

cdef double LARGE = 1.0 / 16  # of the block limit: a lighter component has no core
cdef double SMALLEST_CORE = 0.06  # of its component
cdef double LARGEST_CORE = 0.25
cdef float NOISE = 0.3  # in the base-2 logarithm of a node's walks, so that cores differ
cdef double CAPACITY = 4096  # per unit of weight, so that small prices are whole numbers
cdef double MOST_CAPACITY = 2.0 ** 58  # of all nodes together
cdef double FIRST_PRICE = 0.005
# The price rises by twice the share by which the sink's side is too heavy, within these bounds.
cdef double LEAST_RISE = 0.08
cdef double MOST_RISE = 0.5
cdef double PIERCING = 0.15  # the sink's core grows by this share of the other side's overload
cdef double LEAST_PIERCING = 0.01  # of the block limit
cdef int64_t MOST_WORK = 160  # per arc, and six times that per node; meshes with a hub would take far more
cdef double HOPELESS = 1.05  # times the present weight


@cython.final
cdef class CoreCut(Repacking):
    """Cuts an overloaded component, or cuts anew between the two heaviest, until `allowance` work is done."""

    cdef Network network
    cdef node_t cored[2]  # the roots of the components whose cores are the source, if any, and the sink
    cdef node_t[::1] side  # SOURCE or SINK for the nodes of a core, else NONE
    cdef double capacity
    cdef double thickest

    def __init__(self, Workspace workspace not None, int64_t allowance=0):
        super().__init__(workspace, allowance)
        self.thickest = THICKEST
        self.network = workspace.shared(Network)
        self.side = workspace.flow_nodes

    cdef int refine(self, Separator separator) except -1 nogil:
        cdef int64_t end = self.workspace.work + self.allowance
        cdef node_t v
        self.open(separator.graph)
        self.capacity = min(CAPACITY, MOST_CAPACITY / (separator.graph.total_cost + 1))
        while separator.graph.n + separator.graph.arcs() < MAX_ARCS and not self.workspace.poll():
            self.cut_like(separator)
            self.survey(separator.graph)
            if not self._choose_components(separator):
                break
            self._mark_cores(separator)
            self._build_network(separator.graph)
            if self._cut(separator):
                for v in range(separator.graph.n):
                    self.roots[v] = NONE if self._side_of(v) == 2 else v
                self.settle(separator, 0)
            if self.workspace.work >= end:
                break
        self.close()
        return self.network.close()

    cdef bint _choose_components(self, Separator separator) noexcept nogil:
        cdef node_t v, first = NONE, second = NONE
        cdef weight_t large = <weight_t>(LARGE * separator.limits.maximum[0])
        for v in range(separator.graph.n):
            if self.roots[v] != v or self.weights[v] <= large:
                continue
            if first == NONE or self.weights[v] > self.weights[first]:
                first, second = v, first
            elif second == NONE or self.weights[v] > self.weights[second]:
                second = v
        if first != NONE and self.weights[first] > separator.limits.maximum[0]:
            self.cored[SINK], self.cored[SOURCE] = first, NONE
            return True
        self.cored[SINK], self.cored[SOURCE] = (first, second) if self.workspace.rng.below(2) else (second, first)
        if second == NONE:
            return False
        return separator.weight() <= self.thickest * separator.graph.total_weight * separator.graph.price

    cdef void _mark_cores(self, Separator separator) noexcept nogil:
        """Leaves the rest of the sink's component in workspace.other_queue, the most central node first."""
        cdef node_t v
        cdef int side
        cdef double room
        for v in range(separator.graph.n):
            self.side[v] = NONE
        self._count_neighbours(separator.graph)
        for side in range(2):
            if self.cored[side] == NONE:
                continue
            self._rank(separator.graph, self.cored[side])
            room = min(self.weights[self.cored[side]], separator.limits.maximum[0])
            room *= SMALLEST_CORE * pow(LARGEST_CORE / SMALLEST_CORE, self.workspace.rng.uniform())
            while room > 0 and self.workspace.other_queue.size:
                v = self.workspace.other_queue.pop()
                self.side[v] = side
                room -= separator.graph.node_weights[v]

    cdef void _count_neighbours(self, Csr graph) noexcept nogil:
        """Set workspace.nodes[v] to the number of nodes in v's component within one step; 0 in the separator."""
        cdef node_t v, count
        cdef arc_t e
        for v in range(graph.n):
            count = self.roots[v] != NONE
            if count:
                for e in range(graph.xadj[v], graph.xadj[v + 1]):
                    count += self.roots[graph.adjncy[e]] != NONE
            self.workspace.nodes[v] = count
        self.workspace.work += graph.arcs()

    cdef void _rank(self, Csr graph, node_t root) noexcept nogil:
        """Queue a component's nodes by their walks of two steps. Degree alone would favour hubs of leaves."""
        cdef node_t v
        cdef arc_t e
        cdef int64_t walks
        self.workspace.other_queue.clear()
        for v in range(graph.n):
            if self.roots[v] != root:
                continue
            walks = self.workspace.nodes[v]
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                walks += self.workspace.nodes[graph.adjncy[e]]
            self.workspace.other_queue.push(v, <weight_t>(256 * (log2f(walks) + NOISE * self.workspace.rng.uniform())))
            self.workspace.work += graph.degree(v) + 15

    cdef int _build_network(self, Csr graph) except -1 nogil:
        """The whole graph without the edges inside a core. A core's node may be cut, but never changes sides."""
        cdef node_t u, v
        cdef arc_t e
        self.network.reset(graph.n, graph.arcs())
        for v in range(graph.n):
            self.network.add_node(<weight_t>(self.capacity * graph.node_costs[v]), graph.degree(v))
        for v in range(graph.n):
            for e in range(graph.xadj[v], graph.xadj[v + 1]):
                u = graph.adjncy[e]
                if u > v and (self.side[v] == NONE or self.side[v] != self.side[u]):
                    self.network.add_edge(v, u)
            if self.side[v] != NONE:
                self.network.add_terminal(2 * v + self.side[v], self.side[v])
        self.workspace.work += 4 * graph.arcs()
        return 0

    cdef int _cut(self, Separator separator) except -1 nogil:
        """Shrink the sink's side by the price and grow it by its core, until all components fit a block."""
        cdef weight_t last, overload, limit = separator.limits.maximum[0]
        cdef weight_t weights[3]  # by side, then the cut's cost
        cdef double rise, price = 0
        cdef int64_t end = self.workspace.work + MOST_WORK * (separator.graph.arcs() + 6 * <int64_t>separator.graph.n)
        weights[SINK] = 0
        while price < 1 and self._maximise(end):
            last = weights[SINK]
            self._weigh(separator.graph, weights)
            if weights[2] > HOPELESS * separator.weight() and not separator.cost().overload:
                return False
            if weights[SINK] > limit:
                rise = MOST_RISE if weights[SINK] == last else 2.0 * (weights[SINK] - limit) / (limit + 1)
                rise = price * min(max(rise, LEAST_RISE), MOST_RISE) if price else FIRST_PRICE
                self._charge(separator.graph, rise)
                price += rise
                continue
            overload = self._weigh_source_side(separator) - limit
            if overload <= 0:
                return True
            if not self._pierce(separator.graph, max(PIERCING * overload, LEAST_PIERCING * limit)):
                return False
        return False

    cdef bint _maximise(self, int64_t end) noexcept nogil:
        """Afterwards _side_of() holds. False if a stop or the end of the work came first."""
        cdef bint done = False
        while not done and self.workspace.work < end and not self.workspace.poll():
            self.network.work = 0
            done = self.network.maximise(INT64_MAX, 0)
            if done:
                self.network.relabel_globally()
            self.workspace.work += self.network.work + 4 * <int64_t>self.network.n
        return done

    cdef inline int _side_of(self, node_t v) noexcept nogil:
        """Under the minimum cut next to the sink; 2 in the cut."""
        if self.network.height[2 * v] < 2 * self.network.n:
            return SINK
        return 2 if self.network.height[2 * v + 1] < 2 * self.network.n else SOURCE

    cdef void _weigh(self, Csr graph, weight_t* weights) noexcept nogil:
        cdef node_t v
        weights[0] = weights[1] = weights[2] = 0
        for v in range(graph.n):
            weights[self._side_of(v)] += graph.node_costs[v] if self._side_of(v) == 2 else graph.node_weights[v]

    cdef void _charge(self, Csr graph, double price) noexcept nogil:
        cdef node_t v
        for v in range(graph.n):
            if self.side[v] != SOURCE:
                self.network.excess[2 * v] += <weight_t>(price * graph.price * self.capacity * graph.node_weights[v])

    cdef bint _pierce(self, Csr graph, double weight) noexcept nogil:
        """Add to the sink's core the most central nodes that its component has lost. False if it lost none."""
        cdef node_t v
        cdef bint pierced = False
        while weight > 0 and self.workspace.other_queue.size:
            v = self.workspace.other_queue.pop()
            if self._side_of(v) == SOURCE:
                self.network.add_terminal(2 * v + 1, SINK)
                weight -= graph.node_weights[v]
                pierced = True
        return pierced

    cdef weight_t _weigh_source_side(self, Separator separator) except -1 nogil:
        """Of its components, the heaviest."""
        cdef node_t v
        cdef weight_t heaviest = 0
        for v in range(separator.graph.n):
            self.roots[v] = v if self._side_of(v) == SOURCE else NONE
        self.survey(separator.graph)
        for v in range(separator.graph.n):
            heaviest = max(heaviest, self.weights[v])
        return heaviest
