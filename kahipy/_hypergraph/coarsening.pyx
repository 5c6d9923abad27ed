"""Smaller hypergraphs from larger ones: by contracting clusters, or by taking some blocks."""

cimport cython
from libc.stdint cimport uint32_t

from kahipy._core.random cimport scale_down, scramble
from kahipy._core.typedefs cimport NONE, arc_t

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._core.memory import room_for, sparse_zeros

cdef enum:
    JITTER_BASE = 768  # plus a random byte: ratings vary by a third, so that hierarchies differ

# A large net is not rated if its whole window ties less than this many times a vertex's strongest tie.
cdef float NEGLIGIBLE = 3
cdef double STALLED = 0.95  # a level that keeps more of its vertices is not worth having


@cython.final
cdef class Coarsener:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self.ties = sparse_zeros(workspace.capacity, np.float32)
        self.hashes = room_for(workspace.capacity, np.uint64)
        self.fixed = workspace.flow_nodes
        self._allocate(0)

    cdef int _allocate(self, long long slots) except -1 with gil:
        self.table = room_for(slots, NODE)
        return 0

    cdef int coarsen(self, Hypergraph fine, weight_t heaviest) except -1 nogil:
        cdef node_t v, image, clusters = self._cluster(fine, heaviest)
        if clusters > STALLED * fine.n:
            return False
        if fine.coarser is None:
            fine.add_relatives()
        fine.coarser.reserve(clusters, fine.nets, fine.pin_count() + 1)
        fine.coarser.constrain(fine.has_costs, fine.price, fine.has_fixed)
        clusters = 0
        for v in range(fine.n):
            if self.workspace.links[v] == v:
                fine.image[v] = clusters
                fine.coarser.weights[clusters] = 0
                fine.coarser.masses[clusters] = self.workspace.sums[v]
                if fine.has_fixed:
                    fine.coarser.fixed[clusters] = self.fixed[v]
                if fine.zoned:
                    fine.coarser.zones[clusters] = fine.zones[v]
                    fine.coarser.labels[clusters] = fine.labels[v]
                clusters += 1
        for v in range(fine.n):
            image = fine.image[v] = fine.image[self.workspace.links[v]]
            fine.coarser.weights[image] += fine.weights[v]
        fine.coarser.zoned = fine.zoned
        self._contract_nets(fine, fine.coarser)
        fine.coarser.close()
        self.workspace.work += 4 * fine.pin_count() + 10 * <arc_t>fine.n
        return True

    cdef node_t _cluster(self, Hypergraph fine, weight_t heaviest) noexcept nogil:
        """Each vertex that is still alone joins a cluster. workspace.links names the leaders, and sums their mass."""
        cdef node_t i, v, leader, n = fine.n, clusters = n, start = self.workspace.rng.below(n), isolated = NONE
        cdef weight_t room
        for v in range(n):
            self.workspace.links[v] = v
            self.workspace.sums[v] = fine.masses[v]
        if fine.has_fixed:
            for v in range(n):
                self.fixed[v] = fine.fixed[v]
        self.workspace.marks.clear()
        for i in range(n):
            v = start + i if i < n - start else start + i - n
            if self.workspace.marks.has(v):
                continue
            room = heaviest - fine.masses[v]
            if fine.degree(v):
                leader = self._best_cluster(fine, v, room)
            elif isolated != NONE and may_join(self, fine, v, isolated) and self.workspace.sums[isolated] <= room:
                leader, isolated = isolated, NONE
            else:
                leader, isolated = NONE, v
            if leader != NONE:
                self.workspace.links[v] = leader
                self.workspace.sums[leader] += fine.masses[v]
                self.workspace.marks.add(leader)
                if fine.is_fixed(v):
                    self.fixed[leader] = fine.fixed[v]
                clusters -= 1
        return clusters

    cdef node_t _best_cluster(self, Hypergraph fine, node_t v, weight_t room) noexcept nogil:
        """The one with the strongest ties for its mass. A net ties its pins by its cost over their number."""
        cdef arc_t e, p, first, size, work = 0
        cdef node_t i, net, leader, found = 0, best = NONE
        cdef float tie, rating, best_rating = 0, strongest = 0
        cdef uint32_t salt = <uint32_t>self.workspace.rng.bits() | 1
        for e in range(fine.first_net[v], fine.first_net[v + 1]):
            net = fine.incident[e]
            first, size = fine.first_pin[net], fine.size(net)
            tie = (fine.costs[net] + <float>0.01) / (size - 1)
            strongest = max(strongest, tie)
            if size > self.window:
                if tie * self.window < NEGLIGIBLE * strongest:
                    continue
                first += scale_down(salt * <uint32_t>(net + 1), size - self.window + 1)
                size = self.window
            work += size
            for p in range(first, first + size):
                leader = self.workspace.links[fine.pins[p]]
                self.workspace.nodes[found] = leader
                found += (self.ties[leader] == 0) & (leader != v)
                self.ties[leader] += tie
        self.ties[v] = 0
        for i in range(found):
            leader = self.workspace.nodes[i]
            rating = self.ties[leader] * (JITTER_BASE + <int>(<uint32_t>leader * salt >> 24))
            rating *= rating * (<int>(self.workspace.sums[leader] <= room) & may_join(self, fine, v, leader))
            # A cluster that has grown already counts as twice as heavy, which keeps clusters even.
            rating /= ((self.workspace.sums[leader] + fine.masses[v]) << self.workspace.marks.has(leader)) + <float>0.01
            self.ties[leader] = 0
            best = leader if rating > best_rating else best
            best_rating = max(rating, best_rating)
        self.workspace.work += work + fine.degree(v) + 3 * <arc_t>found + 10
        return best

    cdef int _contract_nets(self, Hypergraph fine, Hypergraph coarse) except -1 nogil:
        """A net inside one cluster adds to its weight. Nets with the same pins become one."""
        cdef node_t net, v
        cdef arc_t p, slot, start, end = 0, slots = 4
        cdef uint64_t hash
        cdef bint new
        while 2 * slots < 3 * <arc_t>fine.nets:
            slots *= 2
        if slots > self.table.shape[0]:
            self._allocate(slots)
        for slot in range(slots):
            self.table[slot] = NONE
        for v in range(coarse.n):
            self.workspace.local_ids[v] = NONE
        for net in range(fine.nets):
            start = end
            for p in range(fine.first_pin[net], fine.first_pin[net + 1]):
                v = fine.image[fine.pins[p]]
                new = self.workspace.local_ids[v] != net
                self.workspace.local_ids[v] = net
                coarse.pins[end] = v
                end += new
            if end - start == 1:
                coarse.weights[coarse.pins[start]] += fine.net_weights[net]
                end = start
                continue
            # Equal hashes are trusted. A collision would mislead the search, but labels are read off the finest level.
            hash = 0
            for p in range(start, end):
                hash += scramble(coarse.pins[p] + 1)
            slot = hash & (slots - 1)
            while self.table[slot] != NONE and self.hashes[self.table[slot]] != hash:
                slot = (slot + 1) & (slots - 1)
            if self.table[slot] != NONE:
                coarse.costs[self.table[slot]] += fine.costs[net]
                if fine.has_costs:
                    coarse.net_weights[self.table[slot]] += fine.net_weights[net]
                end = start
                continue
            self.table[slot] = coarse.nets
            self.hashes[coarse.nets] = hash
            coarse.costs[coarse.nets] = fine.costs[net]
            coarse.net_weights[coarse.nets] = fine.net_weights[net]
            coarse.nets += 1
            coarse.first_pin[coarse.nets] = end
        return 0

    cdef int extract(self, Hypergraph whole, block_t[::1] place, Hypergraph part) except -1 nogil:
        cdef node_t i, v, count = 0
        cdef arc_t e, pins = 0
        for v in range(whole.n):
            if place[whole.labels[v]] != NONE:
                self.workspace.nodes[count] = v
                self.workspace.local_ids[v] = count
                pins += whole.degree(v)
                count += 1
        part.reserve(count, <node_t>min(whole.nets, pins), pins + 1)
        part.constrain(whole.has_costs, whole.price, False)
        for i in range(count):
            v = part.origin[i] = self.workspace.nodes[i]
            part.weights[i] = whole.weights[v]
            part.masses[i] = whole.masses[v]
            part.labels[i] = place[whole.labels[v]]
            if whole.has_fixed:
                part.fixed[i] = whole.fixed[v]
                part.has_fixed |= whole.is_fixed(v)
            for e in range(whole.first_net[v], whole.first_net[v + 1]):
                if whole.pins[whole.first_pin[whole.incident[e]]] == v:
                    self._copy_net(whole, part, whole.incident[e], place)
        part.close()
        self.workspace.work += whole.n // 2 + 4 * pins
        return 0

    cdef void _copy_net(self, Hypergraph whole, Hypergraph part, node_t net, block_t[::1] place) noexcept nogil:
        cdef arc_t p, end = part.pin_count()
        for p in range(whole.first_pin[net], whole.first_pin[net + 1]):
            if place[whole.labels[whole.pins[p]]] == NONE:
                return
            part.pins[end] = self.workspace.local_ids[whole.pins[p]]
            end += 1
        part.costs[part.nets] = whole.costs[net]
        part.net_weights[part.nets] = whole.net_weights[net]
        part.nets += 1
        part.first_pin[part.nets] = end


cdef inline bint may_join(Coarsener coarsener, Hypergraph hypergraph, node_t v, node_t leader) noexcept nogil:
    if hypergraph.is_fixed(v) and coarsener.fixed[leader] != NONE and coarsener.fixed[leader] != hypergraph.fixed[v]:
        return False
    return not hypergraph.zoned or hypergraph.zones[v] == hypergraph.zones[leader]
