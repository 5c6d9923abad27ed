"""Keeping the blocks of a hypergraph in one piece. A net joins its pins of one block even if it is cut."""

cimport cython

from kahipy._core.typedefs cimport NONE, arc_t
from kahipy._refinement.overdue cimport is_overdue

from kahipy._core.dtypes import NODE, WEIGHT
from kahipy._core.memory import room_for

cdef enum:
    LONGEST_SEARCH = 600  # pins
    HASTY_DEGREE = 32  # past the deadline, a vertex of more nets stays where it is

cdef weight_t HOLDS_FIXED = 1LL << 62  # a flag in a piece's mass


@cython.final
cdef class Cohesion:
    def __init__(self, Workspace workspace not None, node_t size):
        self.workspace = workspace
        self.vertices = Marks(size)
        self.nets = Marks(size)
        self.wanted = Marks(size)
        self.queue = room_for(size, NODE)
        self.first = room_for(size + 1, NODE)
        self.masses = room_for(size, WEIGHT)
        self.main = room_for(workspace.blocks, NODE)
        self.loads = room_for(workspace.blocks, WEIGHT)

    cdef bint allows(self, Hypergraph hypergraph, node_t v, block_t target) noexcept nogil:
        cdef block_t own = hypergraph.labels[v]
        cdef node_t u, net, head = 0, tail = 1, missing = 0
        cdef arc_t e, p, scanned = 0
        cdef bint touches = False
        if hypergraph.degree(v) > HASTY_DEGREE and is_overdue(self.workspace):
            return False
        self.wanted.clear()
        for e in range(hypergraph.first_net[v], hypergraph.first_net[v + 1]):
            net = hypergraph.incident[e]
            p = hypergraph.first_pin[net]
            for p in range(p, p + min(hypergraph.net_size(net), LONGEST_SEARCH)):
                u = hypergraph.pins[p]
                touches |= hypergraph.labels[u] == target
                if hypergraph.labels[u] == own and u != v and self.wanted.add(net):
                    missing += 1
                    self.queue[0] = u
                if touches and self.wanted.has(net):
                    break
        if missing < 2 or not touches:
            return touches or hypergraph.degree(v) == 0
        self.vertices.clear()
        self.nets.clear()
        self.vertices.add(v)
        self.vertices.add(self.queue[0])
        while head < tail and missing and scanned < LONGEST_SEARCH:
            v = self.queue[head]
            head += 1
            for e in range(hypergraph.first_net[v], hypergraph.first_net[v + 1]):
                net = hypergraph.incident[e]
                if not self.nets.add(net):
                    continue
                missing -= self.wanted.has(net)
                scanned += hypergraph.net_size(net)
                for p in range(hypergraph.first_pin[net], hypergraph.first_pin[net + 1]):
                    u = hypergraph.pins[p]
                    if hypergraph.labels[u] == own and self.vertices.add(u):
                        self.queue[tail] = u
                        tail += 1
        self.workspace.work += scanned
        return missing == 0

    cdef bint join_strays(self, Hypergraph hypergraph, block_t k) noexcept nogil:
        cdef node_t i, piece, pieces = self._survey(hypergraph, k)
        cdef node_t joined = 0, before = NONE
        self.vertices.clear()  # now those that stay
        for piece in range(pieces):
            i = hypergraph.labels[self.queue[self.first[piece]]]
            if self.main[i] == piece or self.masses[piece] >= HOLDS_FIXED:
                self.loads[i] += self.masses[piece] % HOLDS_FIXED
                self.masses[piece] = NONE
                for i in range(self.first[piece], self.first[piece + 1]):
                    self.vertices.add(self.queue[i])
        while joined > before:
            before = joined
            for piece in range(pieces):
                joined += self.masses[piece] != NONE and self._join(hypergraph, piece)
        return joined > 0

    cdef node_t _survey(self, Hypergraph hypergraph, block_t k) noexcept nogil:
        cdef node_t u, v, root, net, head = 0, tail = 0, pieces = 0
        cdef block_t block
        cdef arc_t e, p
        for block in range(k):
            self.main[block], self.loads[block] = NONE, 0
        self.vertices.clear()
        for root in range(hypergraph.n):
            if not self.vertices.add(root):
                continue
            self.nets.clear()
            block, self.first[pieces], self.masses[pieces] = hypergraph.labels[root], tail, 0
            self.queue[tail] = root
            tail += 1
            while head < tail:
                v = self.queue[head]
                head += 1
                self.masses[pieces] += hypergraph.masses[v]
                self.masses[pieces] |= HOLDS_FIXED * hypergraph.is_fixed(v)
                for e in range(hypergraph.first_net[v], hypergraph.first_net[v + 1]):
                    net = hypergraph.incident[e]
                    if self.nets.add(net):
                        for p in range(hypergraph.first_pin[net], hypergraph.first_pin[net + 1]):
                            u = hypergraph.pins[p]
                            if hypergraph.labels[u] == block and self.vertices.add(u):
                                self.queue[tail] = u
                                tail += 1
            if self.main[block] == NONE or self.masses[pieces] > self.masses[self.main[block]]:
                self.main[block] = pieces
            pieces += 1
        self.first[pieces] = tail
        self.workspace.work += 2 * hypergraph.size()
        return pieces

    cdef bint _join(self, Hypergraph hypergraph, node_t piece) noexcept nogil:
        cdef node_t i, u, v, net
        cdef block_t block, best = NONE
        cdef arc_t e, p
        self.nets.clear()
        for i in range(self.first[piece], self.first[piece + 1]):
            v = self.queue[i]
            for e in range(hypergraph.first_net[v], hypergraph.first_net[v + 1]):
                net = hypergraph.incident[e]
                if self.nets.add(net):
                    for p in range(hypergraph.first_pin[net], hypergraph.first_pin[net + 1]):
                        u = hypergraph.pins[p]
                        block = hypergraph.labels[u]
                        if self.vertices.has(u) and (best == NONE or self.loads[block] < self.loads[best]):
                            best = block
        if best == NONE:
            return False
        for i in range(self.first[piece], self.first[piece + 1]):
            hypergraph.labels[self.queue[i]] = best
            self.vertices.add(self.queue[i])
        self.loads[best] += self.masses[piece]
        self.masses[piece] = NONE
        return True
