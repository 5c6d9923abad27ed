"""FM for the cost of the cut nets. Two blocks may pass their limits on the way; more blocks may not."""

cimport cython
from libc.stdint cimport uint32_t

from kahipy._core.random cimport scramble
from kahipy._core.separator cimport cheaper
from kahipy._core.typedefs cimport NONE, arc_t
from kahipy._hypergraph.hypergraph cimport copy_labels

import numpy as np

from kahipy._core.dtypes import BLOCK, WEIGHT
from kahipy._core.memory import room_for

cdef enum:
    SAMPLED_PINS = 6  # of a cut net, in search of another block
    LARGE_NET = 200  # its pins do not count as boundary: a cut hub would make that most of the hypergraph
    LEAST_PATIENCE = 30


@cython.final
cdef class NetFM:
    def __init__(self, Workspace workspace not None, int rounds, int patience):
        cdef block_t block
        self.workspace = workspace
        self.cohesion = Cohesion(workspace)
        self.saved = room_for(workspace.capacity, BLOCK)
        self.rounds = rounds
        self.patience = patience
        self.sums = room_for(workspace.capacity, np.uint64)
        self.weights = np.empty(workspace.blocks, WEIGHT)
        self.connection = np.zeros(workspace.blocks, WEIGHT)
        self.keys = np.empty(workspace.blocks, np.uint64)
        for block in range(workspace.blocks):
            self.keys[block] = scramble(block + 1) << 32 | block

    cdef void load(self, Hypergraph hypergraph, Limits limits) noexcept nogil:
        cdef block_t block = 0
        cdef node_t v, net
        cdef arc_t p
        cdef uint64_t total
        self.cost = Cost(0, 0, 0)
        self.candidates = 0
        self.workspace.marks.clear()
        for block in range(limits.k):
            self.weights[block] = 0
        for v in range(hypergraph.n):
            self.weights[hypergraph.labels[v]] += hypergraph.weights[v]
        for net in range(hypergraph.nets):
            total = 0
            for p in range(hypergraph.first_pin[net], hypergraph.first_pin[net + 1]):
                block = hypergraph.labels[hypergraph.pins[p]]
                total += self.keys[block]
            self.sums[net] = total
            if total == hypergraph.size(net) * self.keys[block]:
                self.weights[block] += hypergraph.net_weights[net]
                continue
            self.cost.weight += hypergraph.costs[net]
            if hypergraph.size(net) <= LARGE_NET:
                for p in range(hypergraph.first_pin[net], hypergraph.first_pin[net + 1]):
                    enlist(self, hypergraph.pins[p])
        for block in range(limits.k):
            self.cost.overload += overload(limits, block, self.weights[block])
            self.cost.shortfall += shortfall(limits, block, self.weights[block])
        self.workspace.work += hypergraph.pin_count() + 2 * <arc_t>hypergraph.n

    cdef Cost refine(self, Hypergraph hypergraph, Limits limits, bint peels) noexcept nogil:
        if limits.connected:
            return self._refine_connected(hypergraph, limits, peels)
        return self._passes(hypergraph, limits, peels, False)

    cdef Cost _refine_connected(self, Hypergraph hypergraph, Limits limits, bint peels) noexcept nogil:
        """The guard costs time and can bar the way to balance, so it serves only where free moves split a block."""
        cdef Cost best
        self.cohesion.join_strays(hypergraph, limits.k)
        copy_labels(hypergraph.labels, self.saved, hypergraph.n)
        best = self._passes(hypergraph, limits, peels, False)
        if not self.cohesion.join_strays(hypergraph, limits.k):
            return best
        best = self._passes(hypergraph, limits, False, True)
        swap_labels(hypergraph, self.saved)
        if cheaper(best, self._passes(hypergraph, limits, False, True)):
            swap_labels(hypergraph, self.saved)
            self.load(hypergraph, limits)
        return self.cost

    cdef Cost _passes(self, Hypergraph hypergraph, Limits limits, bint peels, bint is_guarded) noexcept nogil:
        self.is_guarded = is_guarded
        self.load(hypergraph, limits)
        if self.cost.overload and limits.k > 2:
            self._pass(hypergraph, limits, False, True)
        for _ in range(self.rounds):
            if self.workspace.stopped() or not self._pass(hypergraph, limits, peels, False):
                break
        return self.cost

    cdef bint _pass(self, Hypergraph hypergraph, Limits limits, bint peels, bint drains) noexcept nogil:
        """Move each vertex at most once, and keep the best state. A draining pass takes from overloaded blocks."""
        cdef Cost start = self.cost, best = start
        cdef node_t i, v, fruitless = 0, patience
        cdef block_t source
        self.moves = 0
        self.workspace.locked.clear()
        self.workspace.queue.clear()
        self.workspace.other_queue.clear()
        self.workspace.rng.shuffle(self.workspace.nodes, 0, self.candidates)
        if peels and limits.k == 2 and self._giving_side(limits) != NONE:
            self._offer_side(hypergraph, limits, self._giving_side(limits))
        for i in range(self.candidates):
            self._offer(hypergraph, limits, self.workspace.nodes[i])
        patience = max(LEAST_PATIENCE, min(self.candidates, hypergraph.n // 6))
        patience = <node_t>min(patience, <arc_t>self.patience * (limits.k // 2))
        while fruitless < patience:
            v = self._next_vertex(hypergraph, limits, drains)
            if v == NONE:
                break
            source = hypergraph.labels[v]
            self.workspace.links[self.moves], self.workspace.local_ids[self.moves] = v, source
            self.moves += 1
            self.workspace.locked.add(v)
            self._move(hypergraph, limits, v, self.target)
            self._wake_neighbours(hypergraph, limits, v, source)
            fruitless = 0 if cheaper(self.cost, best) else fruitless + 1
            if fruitless == 0 or (
                not cheaper(best, self.cost) and room(self, limits, hypergraph.labels[v]) >= room(self, limits, source)
            ):
                best = self.cost
                self.moves = 0
        for i in range(self.moves - 1, -1, -1):
            self._move(hypergraph, limits, self.workspace.links[i], self.workspace.local_ids[i])
        return cheaper(best, start)

    cdef block_t _giving_side(self, Limits limits) noexcept nogil:
        """The side that must lose weight for the limits' sake, or NONE."""
        cdef block_t side
        if self.cost.overload:
            return room(self, limits, 1) < room(self, limits, 0)
        for side in range(2):
            if shortfall(limits, side, self.weights[side]):
                return 1 - side
        return NONE

    cdef node_t _next_vertex(self, Hypergraph hypergraph, Limits limits, bint drains) noexcept nogil:
        cdef block_t side = 0
        cdef node_t v
        cdef weight_t bound, gain
        cdef bint refilled = False
        while True:
            if limits.k == 2:
                side = self._giving_side(limits)
                if side == NONE:
                    side = better_side(self, limits)
                elif self.moves == 0 and not refilled and not size_of(self, side):
                    self._offer_side(hypergraph, limits, side)
                    refilled = True
            if not size_of(self, side):
                return NONE
            bound = self.workspace.other_queue.top_gain() if side else self.workspace.queue.top_gain()
            v = self.workspace.other_queue.pop() if side else self.workspace.queue.pop()
            if drains and room(self, limits, hypergraph.labels[v]) >= 0:
                continue
            gain = self._rate(hypergraph, limits, v)
            if self.target == NONE:
                continue
            if gain < bound:
                push(self, side, v, gain)
            elif not self.is_guarded or self.cohesion.allows(hypergraph, v, self.target):
                return v

    cdef void _offer(self, Hypergraph hypergraph, Limits limits, node_t v) noexcept nogil:
        cdef weight_t gain
        if hypergraph.is_fixed(v):
            return
        if self.workspace.locked.has(v) or self.workspace.queue.contains(v) or self.workspace.other_queue.contains(v):
            return
        gain = self._rate(hypergraph, limits, v)
        if self.target != NONE:
            push(self, limits.k == 2 and hypergraph.labels[v], v, gain)

    cdef void _offer_side(self, Hypergraph hypergraph, Limits limits, block_t side) noexcept nogil:
        cdef node_t v
        self.workspace.work += hypergraph.n
        for v in range(hypergraph.n):
            if hypergraph.labels[v] == side:
                self._offer(hypergraph, limits, v)

    cdef weight_t _rate(self, Hypergraph hypergraph, Limits limits, node_t v) noexcept nogil:
        """Set target to the best block that v may move to, and return the gain.

        Where costs say nothing about weights, the limits are judged without the nets.
        """
        cdef arc_t e, p, others
        cdef node_t net
        cdef block_t i, block, own = hypergraph.labels[v], touched = 0
        cdef weight_t freed, loss = 0, best = NONE, weighs = not hypergraph.has_costs
        cdef uint64_t rest
        self.workspace.work += 2 * hypergraph.degree(v) + 15
        if limits.k == 2:
            self.target, freed = 1 - own, 0
            for e in range(hypergraph.first_net[v], hypergraph.first_net[v + 1]):
                net = hypergraph.incident[e]
                others = <uint32_t>self.sums[net] - own  # in block 1
                freed += hypergraph.costs[net] * (<int>(others == hypergraph.size(net) - 1) - <int>(others == 0))
            return -freed if own else freed
        for e in range(hypergraph.first_net[v], hypergraph.first_net[v + 1]):
            net = hypergraph.incident[e]
            rest, others = self.sums[net] - self.keys[own], hypergraph.size(net) - 1
            if rest == others * self.keys[own]:
                loss += hypergraph.costs[net]
                continue
            for p in range(hypergraph.first_pin[net], hypergraph.first_pin[net] + min(others + 1, SAMPLED_PINS)):
                block = hypergraph.labels[hypergraph.pins[p]]
                if block != own:
                    # One more than the cost that the move frees, so that a touched block is never at zero.
                    self.workspace.block_order[touched] = block
                    touched += self.connection[block] == 0
                    self.connection[block] += self.connection[block] == 0
                    self.connection[block] += hypergraph.costs[net] * (rest == others * self.keys[block])
                    break
        self.target = NONE
        for i in range(touched):
            block = self.workspace.block_order[i]
            freed, self.connection[block] = self.connection[block] - 1, 0
            if freed > best and hypergraph.weights[v] + freed * weighs <= room(self, limits, block):
                self.target, best = block, freed
        if shortfall(limits, own, self.weights[own] - hypergraph.weights[v] - loss * weighs):
            self.target = NONE
        return best - loss

    cdef void _move(self, Hypergraph hypergraph, Limits limits, node_t v, block_t target) noexcept nogil:
        cdef block_t source = hypergraph.labels[v]
        cdef weight_t gain = 0, lost = hypergraph.weights[v], won = lost, cuts, frees
        cdef arc_t e
        cdef node_t net
        for e in range(hypergraph.first_net[v], hypergraph.first_net[v + 1]):
            net = hypergraph.incident[e]
            cuts = self.sums[net] == hypergraph.size(net) * self.keys[source]
            self.sums[net] += self.keys[target] - self.keys[source]
            frees = self.sums[net] == hypergraph.size(net) * self.keys[target]
            gain += hypergraph.costs[net] * (frees - cuts)
            lost += hypergraph.net_weights[net] * cuts
            won += hypergraph.net_weights[net] * frees
        hypergraph.labels[v] = target
        self.cost.weight -= gain
        self._add_weight(limits, source, -lost)
        self._add_weight(limits, target, won)
        self.workspace.work += 3 * hypergraph.degree(v) + 15

    cdef void _add_weight(self, Limits limits, block_t block, weight_t weight) noexcept nogil:
        cdef weight_t before = self.weights[block]
        self.weights[block] += weight
        self.cost.overload += overload(limits, block, before + weight) - overload(limits, block, before)
        self.cost.shortfall += shortfall(limits, block, before + weight) - shortfall(limits, block, before)

    cdef void _wake_neighbours(self, Hypergraph hypergraph, Limits limits, node_t v, block_t source) noexcept nogil:
        """Raise the gains that v's move has raised: in nets that it cut, and of a net's last pin elsewhere."""
        cdef block_t last, target = hypergraph.labels[v]
        cdef arc_t e, p, others
        cdef node_t net
        cdef uint64_t rest
        cdef weight_t cost
        for e in range(hypergraph.first_net[v], hypergraph.first_net[v + 1]):
            net = hypergraph.incident[e]
            others, cost = hypergraph.size(net) - 1, hypergraph.costs[net]
            if self.sums[net] - self.keys[target] == others * self.keys[source]:
                self.workspace.work += 2 * min(others, LARGE_NET)
                for p in range(hypergraph.first_pin[net], hypergraph.first_pin[net] + min(others + 1, LARGE_NET)):
                    self._raise(hypergraph, limits, hypergraph.pins[p], 2 * cost if others == 1 else cost)
                continue
            rest = self.sums[net] - others * self.keys[target]
            last = <block_t>rest
            if 0 <= last < limits.k and last != target and rest == self.keys[last]:
                self.workspace.work += others
                for p in range(hypergraph.first_pin[net], hypergraph.first_pin[net + 1]):
                    if hypergraph.labels[hypergraph.pins[p]] != target:
                        self._raise(hypergraph, limits, hypergraph.pins[p], cost)
                        break

    cdef void _raise(self, Hypergraph hypergraph, Limits limits, node_t v, weight_t change) noexcept nogil:
        if self.workspace.queue.contains(v):
            self.workspace.queue.add(v, change)
        elif self.workspace.other_queue.contains(v):
            self.workspace.other_queue.add(v, change)
        elif not self.workspace.locked.has(v):
            enlist(self, v)
            self._offer(hypergraph, limits, v)


cdef inline void swap_labels(Hypergraph hypergraph, block_t[::1] others) noexcept nogil:
    cdef node_t v
    for v in range(hypergraph.n):
        hypergraph.labels[v], others[v] = others[v], hypergraph.labels[v]


cdef inline weight_t overload(Limits limits, block_t block, weight_t weight) noexcept nogil:
    return max(weight - limits.maximum[block], 0)


cdef inline weight_t shortfall(Limits limits, block_t block, weight_t weight) noexcept nogil:
    return max(limits.minimum[block] - weight, 0) + (weight == 0)


cdef inline weight_t room(NetFM fm, Limits limits, block_t block) noexcept nogil:
    return limits.maximum[block] - fm.weights[block]


cdef inline void enlist(NetFM fm, node_t v) noexcept nogil:
    if fm.workspace.marks.add(v):
        fm.workspace.nodes[fm.candidates] = v
        fm.candidates += 1


# Two blocks have a queue each. More blocks share the first.
cdef inline node_t size_of(NetFM fm, block_t side) noexcept nogil:
    return fm.workspace.other_queue.size if side else fm.workspace.queue.size


cdef inline void push(NetFM fm, block_t side, node_t v, weight_t gain) noexcept nogil:
    if side:
        fm.workspace.other_queue.push(v, gain)
    else:
        fm.workspace.queue.push(v, gain)


cdef inline block_t better_side(NetFM fm, Limits limits) noexcept nogil:
    """The side with the better move, and of equals the fuller."""
    if not size_of(fm, 0) or not size_of(fm, 1):
        return size_of(fm, 1) > 0
    if fm.workspace.queue.top_gain() != fm.workspace.other_queue.top_gain():
        return fm.workspace.other_queue.top_gain() > fm.workspace.queue.top_gain()
    return room(fm, limits, 1) < room(fm, limits, 0)
