"""A hypergraph and the blocks of its vertices as a level."""

cimport cython
from libc.stdint cimport int64_t

from kahipy._coarsening.level cimport Border
from kahipy._core.chunks cimport Chunk, Chunks, add_to, pack, split_rows
from kahipy._core.distinct cimport place_among
from kahipy._core.random cimport scramble
from kahipy._core.typedefs cimport with_room_to_grow
from kahipy._core.workspace cimport Body
from kahipy._hypergraph.transposition cimport Lists, transpose

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE, WEIGHT
from kahipy._core.memory import room_for, room_to_fill


def lists(count, *dtypes):
    return [room_to_fill(with_room_to_grow(count), dtype) for dtype in dtypes]


@cython.final
cdef class Hypergraph(Level):
    def __init__(self, Limits limits not None):
        cdef block_t block, blocks = limits.maximum.shape[0]
        self.limits = limits
        self.loads, self.keys = np.empty(blocks, WEIGHT), np.empty(blocks, np.uint64)
        for block in range(blocks):
            self.keys[block] = scramble(block + 1) << 32 | block
        self.image = self.fixed = self.pins = self.cut_nets = self.labels
        self.first_pin = np.empty(0, np.uint32)

    @classmethod
    def empty(cls, Limits limits not None):
        return Hypergraph(limits)

    def arrays(self):
        """Copies of the weights and labels of the vertices, and of the offsets, pins and costs of the nets."""
        views = self.weights[: self.n], self.labels[: self.n], self.first_pin[: self.nets + 1]
        return tuple(map(np.array, (*views, self.pins[: self.size()], self.costs[: self.nets])))

    def load(self, const block_t[::1] labels, Workspace workspace not None):
        self.reserve_solution()
        self.labels[: self.n] = labels
        self.recount(workspace)

    def costs_now(self):
        """Overload, shortfall and the cost of the cut nets."""
        return self.score.overload, self.score.shortfall, self.score.weight

    cdef int reserve_vertices(self, node_t n) except -1 nogil:
        self.n, self.zoned, self.is_partition, self.holds_fixed = n, False, False, False
        if n >= self.image.shape[0]:
            with gil:
                self.weights, self.masses, self.first_net, self.image = lists(n, WEIGHT, NODE, np.uint32, NODE)
        return 0

    cdef int reserve_nets(self, node_t nets, arc_t pins, bint has_costs) except -1 nogil:
        self.nets = nets
        if nets >= self.first_pin.shape[0] or has_costs != self.has_costs:
            self.has_costs = has_costs
            with gil:
                self.costs, self.first_pin = lists(nets, WEIGHT, np.uint32)
                self.net_weights = lists(nets, WEIGHT)[0] if has_costs else self.costs
        if pins >= self.pins.shape[0]:
            with gil:
                self.pins, self.incident = lists(pins, NODE, NODE)
        self.first_pin[0] = 0
        return 0

    cdef int reserve_solution(self) except -1 nogil:
        if self.n >= self.labels.shape[0] or self.nets >= self.cut_nets.shape[0]:
            with gil:
                self.labels = room_to_fill(self.image.shape[0], BLOCK)
                if self.is_bare:
                    return 0
                self.sums = room_to_fill(self.first_pin.shape[0], np.uint64)
                self.cut_nets = room_for(self.first_pin.shape[0], NODE)
        return 0

    cdef int close(self, Workspace workspace, bint from_nets) except -1 nogil:
        cdef Lists of_nets = Lists(self.nets, &self.first_pin[0], &self.pins[0])
        cdef Lists of_vertices = Lists(self.n, &self.first_net[0], &self.incident[0])
        return transpose(of_nets, of_vertices, workspace) if from_nets else transpose(of_vertices, of_nets, workspace)

    cdef int64_t size(self) noexcept nogil:
        return self.first_pin[self.nets]

    cdef void split_vertices(self, Chunks* chunks) noexcept nogil:
        split_rows(chunks, <const pin_t*>&self.first_net[0], self.n)

    cdef int recount(self, Workspace workspace) except -1 nogil:
        cdef Chunks chunks
        cdef block_t block
        if self.is_bare:
            return 0
        self.score = Cost(0, 0, 0)
        for block in range(self.limits.k):
            self.loads[block] = 0
        split_rows(&chunks, <const pin_t*>&self.first_pin[0], self.nets)
        workspace.loop(&chunks, <Body>count_chunk, self, None, &chunks.count)
        self.cuts = pack(&chunks, &self.cut_nets[0])
        for block in range(self.limits.k):
            self.score.overload += max(-self.room(block), 0)
            self.score.shortfall += shortfall(self.limits, block, self.loads[block])
        workspace.work += self.size() + 2 * <arc_t>self.n
        return 0

    cdef void move(self, node_t v, block_t target) noexcept nogil:
        cdef block_t source = self.labels[v]
        cdef weight_t gain = 0, lost = self.weights[v], won = lost, cuts, frees
        cdef arc_t e
        cdef node_t net
        for e in range(self.first_net[v], self.first_net[v + 1]):
            net = self.incident[e]
            cuts = self.sums[net] == self.net_size(net) * self.keys[source]
            self.sums[net] += self.keys[target] - self.keys[source]
            frees = self.sums[net] == self.net_size(net) * self.keys[target]
            gain += self.costs[net] * (frees - cuts)
            lost += self.net_weights[net] * cuts
            won += self.net_weights[net] * frees
        self.labels[v], self.cuts = target, NONE
        self.score.weight -= gain
        self._add_load(source, -lost)
        self._add_load(target, won)

    cdef void _add_load(self, block_t block, weight_t weight) noexcept nogil:
        self.score.overload -= max(-self.room(block), 0)
        self.score.shortfall -= shortfall(self.limits, block, self.loads[block])
        self.loads[block] += weight
        self.score.overload += max(-self.room(block), 0)
        self.score.shortfall += shortfall(self.limits, block, self.loads[block])

    cdef Cost cost(self) noexcept nogil:
        return self.score

    cdef weight_t block_weight(self, block_t block) noexcept nogil:
        return self.loads[block]

    cdef int extract(self, Level whole, const node_t* vertices, node_t count, Workspace workspace) except -1 nogil:
        return self._induce(<Hypergraph>whole, vertices, count, workspace)

    cdef int _induce(self, Hypergraph whole, const node_t* vertices, node_t count, Workspace workspace) except -1 nogil:
        """Nets that reach other vertices stay cut whatever happens in the part, and are left out."""
        cdef node_t i, v, net, nets = 0
        cdef arc_t e, p, end, pins = 0
        self.reserve_vertices(count)
        self.total_weight = self.total_mass = 0
        for i in range(count):
            v = vertices[i]
            whole.image[v] = i
            pins += whole.degree(v)
            self.weights[i], self.masses[i] = whole.weights[v], whole.masses[v]
            self.total_weight += whole.weights[v]
            self.total_mass += whole.masses[v]
        self.reserve_nets(<node_t>min(whole.nets, pins // 2), pins, whole.has_costs)
        for i in range(count):
            for e in range(whole.first_net[vertices[i]], whole.first_net[vertices[i] + 1]):
                net, end = whole.incident[e], self.first_pin[nets]
                if whole.pins[whole.first_pin[net]] != vertices[i]:
                    continue
                for p in range(whole.first_pin[net], whole.first_pin[net + 1]):
                    self.pins[end] = place_among(vertices, count, &whole.image[0], whole.pins[p])
                    if self.pins[end] == count:
                        break
                    end += 1
                else:
                    self.costs[nets], self.net_weights[nets] = whole.costs[net], whole.net_weights[net]
                    self.total_weight += whole.net_weights[net]
                    nets += 1
                    self.first_pin[nets] = <pin_t>end
        self.nets, self.price = nets, whole.price
        workspace.work += 4 * pins
        self.reserve_solution()
        return self.close(workspace, True)

    cdef bint has_fixed(self) noexcept nogil:
        return self.holds_fixed

    cdef block_t fixed_block(self, node_t v) noexcept nogil:
        return self.fixed[v] if self.holds_fixed else <block_t>NONE

    cdef int fix(self, node_t v, block_t block) except -1 nogil:
        if not self.holds_fixed:
            self.reserve_fixed()
        self.fixed[v] = block
        return 0

    cdef int reserve_fixed(self) except -1 with gil:
        self.fixed, self.holds_fixed = np.full(self.n, NONE, BLOCK), True
        return 0

    cdef node_t borders(self) noexcept nogil:
        return self.cuts

    cdef Border border(self, node_t index, Workspace workspace) noexcept nogil:
        cdef node_t net = self.cut_nets[index]
        cdef block_t first = self.labels[self.pins[self.first_pin[net] + workspace.rng.below(self.net_size(net))]]
        cdef arc_t p
        for p in range(self.first_pin[net], self.first_pin[net + 1]):
            if self.labels[self.pins[p]] != first:
                return Border(first, self.labels[self.pins[p]])
        return Border(first, NONE)


cdef int64_t count_chunk(Hypergraph hypergraph, subject, Chunk chunk, Workspace lane) except -1 nogil:
    """Some nets, and as large a share of the vertices. The data are the number of chunks."""
    cdef int64_t chunks = (<int*>chunk.data)[0]
    cdef block_t block = 0
    cdef node_t v, net, end = chunk.first
    cdef arc_t p
    cdef uint64_t total
    cdef weight_t cost = 0
    cdef weight_t* loads = &lane.block_sums[0, 0]
    for block in range(hypergraph.limits.k):
        loads[block] = 0
    for v in range(<int64_t>hypergraph.n * chunk.index // chunks, <int64_t>hypergraph.n * (chunk.index + 1) // chunks):
        loads[hypergraph.labels[v]] += hypergraph.weights[v]
    for net in range(chunk.first, chunk.last):
        total = 0
        for p in range(hypergraph.first_pin[net], hypergraph.first_pin[net + 1]):
            block = hypergraph.labels[hypergraph.pins[p]]
            total += hypergraph.keys[block]
        hypergraph.sums[net] = total
        if total == hypergraph.net_size(net) * hypergraph.keys[block]:
            loads[block] += hypergraph.net_weights[net]
        else:
            cost += hypergraph.costs[net]
            hypergraph.cut_nets[end] = net
            end += 1
    for block in range(hypergraph.limits.k):
        if loads[block]:
            add_to(&hypergraph.loads[block], loads[block], chunk.is_shared)
    add_to(&hypergraph.score.weight, cost, chunk.is_shared)
    return end - chunk.first
