"""The two uses of annealing connected blocks: to lighten their separator, and to lead protected nodes into them."""

cimport cython
from libc.math cimport sqrt

from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Cost, cheaper
from kahipy._core.typedefs cimport arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.connecting cimport Climate
from kahipy._refinement.overdue cimport is_overdue
from kahipy._refinement.preprocessing cimport release_idle_nodes

import numpy as np

from kahipy._core.dtypes import NODE, WEIGHT

cdef double COLD = 0.1  # in mean costs of a node, as all temperatures
cdef double REPAIR_HEAT = 1.2
cdef double LAST_TOLL = 3  # in mean costs of a unit of weight. At 1, an overload costs as much as cutting it off.

# Where connecting adds this share of the separator, annealing wins much of it back. Its work goes by the nodes
# that were lost, up to an effort per unit of the graph's size. A round that gains enough earns another.
cdef double LEAST_LOSS = 0.01
cdef double LEAST_GAIN = 0.08
cdef double WORK_PER_LOSS = 100_000
cdef double REGROWING_EFFORT = 60
cdef double LARGE_GRAPH = 200_000  # beyond this size, that bound grows with the root
cdef int REGROWING_ROUNDS = 5

# A rescue may work this much per root of the graph's size. After so many in vain, the next must be earned.
cdef double RESCUE_EFFORT = 300_000
cdef double FREE_RESCUES = 5
cdef double SHARE_OF_WORK = 0.3
cdef double RESCUE_HEAT = 0.7
cdef weight_t MEAN_PRICE = 8
cdef int64_t ROUND_WORK = 100  # per cut node
cdef double TOLL_GROWTH = 1.1


@cython.final
cdef class Regrowing(Refiner):
    def __init__(self, Workspace workspace not None, double heat=REPAIR_HEAT, bint wanders=True):
        super().__init__(workspace)
        self.heat = heat
        self.wanders = wanders
        self.pieces = Pieces(workspace)

    cdef int refine(self, Separator separator) except -1 nogil:
        cdef Cost before = separator.cost()
        cdef double price = separator.graph.price
        cdef double unit = price * (separator.graph.total_weight + 1.0) / max(separator.graph.n, 1)
        if self.connector is None or self.connector.graph is not separator.graph:
            with gil:
                self.connector = Connector(self.workspace, separator.graph, separator.limits)
        self.connector.load(separator)
        self.connector.anneal(self.allowance, Climate(self.heat * unit, price), Climate(COLD * unit, LAST_TOLL * price))
        self.connector.store(separator)
        self.pieces.trim(separator)
        release_idle_nodes(separator, self.workspace, False)
        if not self.wanders and cheaper(before, separator.cost()):
            separator.rollback()
        separator.commit()
        return 0

    cdef int win_back(self, Separator separator, weight_t before) except -1 nogil:
        cdef double size = separator.graph.arcs() + 6.0 * separator.graph.n
        cdef double lost = 1 - (before % separator.graph.penalty + 1.0) / (separator.weight() + 1.0)
        if lost <= LEAST_LOSS or separator.weight() >= separator.graph.penalty:
            return 0
        size = min(size, sqrt(size * LARGE_GRAPH))
        self.allowance = <arc_t>min(REGROWING_EFFORT * size, WORK_PER_LOSS * lost * separator.size()) + 1
        for _ in range(REGROWING_ROUNDS):
            if is_overdue(self.workspace):
                break
            before = separator.weight()
            self.run(separator)
            if separator.weight() >= (1 - LEAST_GAIN) * before:
                break
        return 0


@cython.final
cdef class Rescue:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self.pieces = Pieces(workspace)

    cdef bint attempt(self, Separator separator) except -1 with gil:
        cdef Csr graph = separator.graph
        cdef int64_t allowance = <int64_t>(RESCUE_EFFORT * sqrt(graph.arcs() + 6.0 * graph.n))
        cdef int64_t began = self.workspace.work
        if self.wasted >= FREE_RESCUES * allowance + SHARE_OF_WORK * began or self.workspace.stopped():
            return False
        cdef double toll = MEAN_PRICE * graph.n / (graph.total_weight + 1.0)
        prices = (toll * graph.arrays()[2]).astype(WEIGHT) + 1
        fixed = np.asarray(graph.fixed_blocks) if graph.has_fixed else None
        self.protected = np.flatnonzero(graph.cost_array() >= graph.penalty).astype(NODE)
        self.connector = Connector(self.workspace, graph.with_costs(prices, fixed_blocks=fixed), separator.limits)
        cdef bint is_rescued
        with nogil:
            self.pieces.attach_protected(separator)
            self.pieces.dissolve_strays(separator, True)
            self.connector.load(separator)
            is_rescued = self._search(Climate(RESCUE_HEAT * MEAN_PRICE, toll), began + allowance)
            if is_rescued:
                self.connector.store(separator)
                release_idle_nodes(separator, self.workspace, False)
                separator.commit()
            else:
                separator.rollback()
                self.wasted += self.workspace.work - began
        self.connector = None
        return is_rescued

    cdef bint _search(self, Climate climate, int64_t end) noexcept nogil:
        while self._raise_prices():
            if self.workspace.work >= end or self.workspace.stopped() or is_overdue(self.workspace):
                return False
            self.connector.anneal(ROUND_WORK * (self.connector.pieces.state.size() + 1), climate, climate)
        return True

    cdef bint _raise_prices(self) noexcept nogil:
        """Of whatever is amiss: protected nodes outside the blocks, and overloads. False if nothing is."""
        cdef node_t i, v
        cdef block_t label
        cdef bint is_amiss = False
        self.workspace.work += 2 * <arc_t>self.protected.shape[0] + 2 * self.connector.k + 10
        for i in range(self.protected.shape[0]):
            v = self.protected[i]
            label = self.connector.pieces.state.labels[v]
            if label >= self.connector.k:
                is_amiss = True
                self.connector.pieces.reprice(v, MEAN_PRICE)
        for label in range(self.connector.k):
            if self.connector.pieces.state.weights[label] > self.connector.limits.maximum[label]:
                is_amiss = True
                self.connector.tolls[label] = min(self.connector.tolls[label] * TOLL_GROWTH, 1e9)
            else:
                self.connector.tolls[label] = max(self.connector.tolls[label] / sqrt(TOLL_GROWTH), 1)
        return is_amiss
