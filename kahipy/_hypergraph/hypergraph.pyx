"""One level of a hierarchy of hypergraphs."""

cimport cython

from kahipy._core.dtypes import ARC, BLOCK, NODE, WEIGHT
from kahipy._core.memory import room_for


@cython.final
cdef class Hypergraph:
    def __init__(self):
        self._allocate(0, 0, 0)

    cdef int reserve(self, node_t n, node_t nets, arc_t pins) except -1 nogil:
        """Become n vertices of undefined weight without nets, with room for the rest."""
        if n > self.labels.shape[0] or nets > self.costs.shape[0] or pins > self.pins.shape[0]:
            self._allocate(
                max(n + n // 4, self.labels.shape[0]),
                max(nets + nets // 4, self.costs.shape[0]),
                max(pins + pins // 4, self.pins.shape[0]),
            )
        self.n = n
        self.nets = self.first_pin[0] = 0
        self.zoned = False
        return 0

    cdef int constrain(self, bint has_costs, double price, bint has_fixed) except -1 nogil:
        self.price, self.has_fixed = price, has_fixed
        if has_costs != self.has_costs:
            self.has_costs = has_costs
            with gil:
                self.net_weights = self.costs
                if has_costs:
                    self.net_weights = room_for(self.costs.shape[0], WEIGHT)
        return 0

    cdef int _allocate(self, node_t n, node_t nets, arc_t pins) except -1 with gil:
        self.weights = room_for(n, WEIGHT)
        self.masses = room_for(n, WEIGHT)
        self.first_net = room_for(n + 2, ARC)
        self.labels = room_for(n, BLOCK)
        self.best_sides = room_for(n, BLOCK)
        self.zones = room_for(n, BLOCK)
        self.image = room_for(n, NODE)
        self.origin = room_for(n, NODE)
        self.fixed = room_for(n, BLOCK)
        self.net_weights = self.costs = room_for(nets, WEIGHT)
        self.has_costs = False
        self.first_pin = room_for(nets + 1, ARC)
        self.pins = room_for(pins, NODE)
        self.incident = room_for(pins, NODE)
        return 0

    cdef int add_relatives(self) except -1 with gil:
        self.coarser, self.part = Hypergraph(), Hypergraph()
        return 0

    cdef void close(self) noexcept nogil:
        """List each vertex's nets, once all nets are written."""
        cdef node_t v, net
        cdef arc_t p
        cdef weight_t weight = 0, mass = 0
        for v in range(self.n + 2):
            self.first_net[v] = 0
        for p in range(self.pin_count()):
            self.first_net[self.pins[p] + 2] += 1
        for v in range(self.n):
            self.first_net[v + 2] += self.first_net[v + 1]
            weight += self.weights[v]
            mass += self.masses[v]
        for net in range(self.nets):
            weight += self.net_weights[net]
            for p in range(self.first_pin[net], self.first_pin[net + 1]):
                v = self.pins[p]
                self.incident[self.first_net[v + 1]] = net
                self.first_net[v + 1] += 1
        self.total_weight, self.total_mass = weight, mass
