"""FM for the cost of the cut nets. Two blocks may pass their limits on the way; more blocks may not."""

cimport cython
from libc.stdint cimport INT64_MIN, int64_t, uint32_t, uint64_t

from kahipy._coarsening.level cimport Level, Step
from kahipy._core.chunks cimport Chunk, Chunks, split
from kahipy._core.separator cimport Cost, cheaper
from kahipy._core.team cimport REFINING
from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Body, Workspace
from kahipy._hypergraph.cohesion cimport Cohesion
from kahipy._hypergraph.contraction cimport scratch_for
from kahipy._hypergraph.hypergraph cimport Hypergraph, shortfall

from kahipy._core.dtypes import BLOCK
from kahipy._core.memory import room_for

cdef enum:
    SAMPLED_PINS = 6  # of a cut net, in search of another block
    LARGE_NET = 200  # its pins do not count as boundary: a cut hub would make that most of the hypergraph
    LEAST_PATIENCE = 30
    PATIENCE = 100  # fruitless moves for two blocks, at most
    MORE_PATIENCE = 15  # for each further two
    ROUNDS = 4


@cython.final
cdef class NetFM(Step):
    """The cost never rises, except to make blocks connected."""

    # Keys in the queues are upper bounds on the gain, made exact when a vertex comes to the top.
    # Two blocks have a queue each. More blocks share the first.
    cdef Cohesion cohesion
    cdef bint is_guarded  # whether moves that split a block are refused
    cdef block_t[::1] saved  # labels
    cdef node_t candidates  # workspace.nodes[:candidates], all marked, hold the boundary
    # The moves since the best state: workspace.links holds the vertices, and local_ids their blocks before.
    cdef node_t moves
    cdef block_t target  # of the next move

    cdef int apply(self, Level level) except -1 nogil:
        if (<Hypergraph>level).is_bare:
            return 0
        cdef bint has_entered = self.workspace.enter(REFINING)
        self.workspace.fit(scratch_for(<Hypergraph>level))
        cdef bint was_widened = self.workspace.widen(level.n, level.borders())
        if level.limits.connected:
            self._refine_connected(<Hypergraph>level)
        else:
            self._passes(<Hypergraph>level, False)
        self.workspace.narrow(was_widened)
        self.workspace.leave(has_entered)
        return 0

    cdef int _refine_connected(self, Hypergraph hypergraph) except -1 nogil:
        """The guard costs time and can bar the way to balance, so it serves only where free moves split a block."""
        cdef Cost best
        cdef node_t v
        if self.cohesion is None or self.saved.shape[0] < scratch_for(hypergraph):
            with gil:
                self.saved = room_for(self.workspace.room, BLOCK)
                self.cohesion = Cohesion(self.workspace, self.workspace.room)
        self._join_strays(hypergraph)
        for v in range(hypergraph.n):
            self.saved[v] = hypergraph.labels[v]
        self._passes(hypergraph, False)
        if not self._join_strays(hypergraph):
            return 0
        self._passes(hypergraph, True)
        best = hypergraph.score
        self._swap_labels(hypergraph)
        self._passes(hypergraph, True)
        return self._swap_labels(hypergraph) if cheaper(best, hypergraph.score) else 0

    cdef int _join_strays(self, Hypergraph hypergraph) except -1 nogil:
        if not self.cohesion.join_strays(hypergraph, hypergraph.limits.k):
            return False
        hypergraph.recount(self.workspace)
        return True

    cdef int _swap_labels(self, Hypergraph hypergraph) except -1 nogil:
        cdef node_t v
        for v in range(hypergraph.n):
            hypergraph.labels[v], self.saved[v] = self.saved[v], hypergraph.labels[v]
        return hypergraph.recount(self.workspace)

    cdef int _passes(self, Hypergraph hypergraph, bint is_guarded) except -1 nogil:
        cdef node_t i, net
        cdef arc_t p
        if hypergraph.cuts == NONE:
            hypergraph.recount(self.workspace)
        self.is_guarded, self.candidates = is_guarded, 0
        self.workspace.marks.clear()
        for i in range(hypergraph.cuts):
            net = hypergraph.cut_nets[i]
            if hypergraph.net_size(net) <= LARGE_NET:
                for p in range(hypergraph.first_pin[net], hypergraph.first_pin[net + 1]):
                    self._enlist(hypergraph.pins[p])
        if hypergraph.score.overload and hypergraph.limits.k > 2:
            self._pass(hypergraph, True)
        for _ in range(ROUNDS):
            if self.workspace.stopped() or not self._pass(hypergraph, False):
                break
        hypergraph.peels = False
        return 0

    cdef int _pass(self, Hypergraph hypergraph, bint drains) except -1 nogil:
        """Move each vertex at most once, and keep the best state. A draining pass takes from overloaded blocks."""
        cdef Cost start = hypergraph.score, best = start
        cdef node_t i, v, fruitless = 0, patience
        cdef block_t source
        self.moves = 0
        self.workspace.locked.clear()
        self.workspace.queue.clear()
        self.workspace.other_queue.clear()
        self._offer_candidates(hypergraph)
        if hypergraph.peels and hypergraph.limits.k == 2 and giving_side(hypergraph) != NONE:
            self._offer_side(hypergraph, giving_side(hypergraph))
        patience = max(LEAST_PATIENCE, min(self.candidates, hypergraph.n // 6))
        patience = <node_t>min(patience, PATIENCE + <arc_t>MORE_PATIENCE * (hypergraph.limits.k // 2 - 1))
        while fruitless < patience:
            v = self._next_vertex(hypergraph, drains)
            if v == NONE:
                break
            source = hypergraph.labels[v]
            self.workspace.links[self.moves], self.workspace.local_ids[self.moves] = v, source
            self.moves += 1
            self.workspace.locked.add(v)
            self.workspace.work += 6 * hypergraph.degree(v) + 25
            hypergraph.move(v, self.target)
            self._wake_neighbours(hypergraph, v, source)
            fruitless = 0 if cheaper(hypergraph.score, best) else fruitless + 1
            if fruitless == 0 or (
                not cheaper(best, hypergraph.score) and hypergraph.room(hypergraph.labels[v]) >= hypergraph.room(source)
            ):
                best = hypergraph.score
                self.moves = 0
        for i in range(self.moves - 1, -1, -1):
            hypergraph.move(self.workspace.links[i], self.workspace.local_ids[i])
        return cheaper(best, start)

    cdef int _offer_candidates(self, Hypergraph hypergraph) except -1 nogil:
        """They are rated by chunks, and queued in random order."""
        cdef Chunks chunks
        cdef node_t i, place
        split(&chunks, self.candidates, 32 * <int64_t>self.candidates)
        self.workspace.loop(&chunks, <Body>rate_chunk, self.workspace, hypergraph, NULL)
        self.workspace.rng.permutation(self.workspace.local_ids, self.candidates)
        for i in range(self.candidates):
            place = self.workspace.local_ids[i]
            if self.workspace.sums[place] != INT64_MIN:
                self._push(hypergraph, self.workspace.nodes[place], self.workspace.sums[place])
        return 0

    cdef node_t _next_vertex(self, Hypergraph hypergraph, bint drains) noexcept nogil:
        cdef block_t side = 0
        cdef node_t v
        cdef weight_t bound, gain
        cdef bint refilled = False
        while True:
            if hypergraph.limits.k == 2:
                side = giving_side(hypergraph)
                if side == NONE:
                    side = self._better_side(hypergraph)
                elif self.moves == 0 and not refilled and not self._queued(side):
                    self._offer_side(hypergraph, side)
                    refilled = True
            if not self._queued(side) or self.workspace.stopped():
                return NONE
            bound = self.workspace.other_queue.top_gain() if side else self.workspace.queue.top_gain()
            v = self.workspace.other_queue.pop() if side else self.workspace.queue.pop()
            if drains and hypergraph.room(hypergraph.labels[v]) >= 0:
                continue
            gain = rate(hypergraph, v, self.workspace, &self.target)
            if self.target == NONE:
                continue
            if gain < bound:
                self._push(hypergraph, v, gain)
            elif not self.is_guarded or self.cohesion.allows(hypergraph, v, self.target):
                return v

    cdef block_t _better_side(self, Hypergraph hypergraph) noexcept nogil:
        """The side with the better move, and of equals the fuller."""
        if not self._queued(0) or not self._queued(1):
            return self._queued(1) > 0
        if self.workspace.queue.top_gain() != self.workspace.other_queue.top_gain():
            return self.workspace.other_queue.top_gain() > self.workspace.queue.top_gain()
        return hypergraph.room(1) < hypergraph.room(0)

    cdef inline node_t _queued(self, block_t side) noexcept nogil:
        return self.workspace.other_queue.size if side else self.workspace.queue.size

    cdef inline void _push(self, Hypergraph hypergraph, node_t v, weight_t gain) noexcept nogil:
        if hypergraph.limits.k == 2 and hypergraph.labels[v]:
            self.workspace.other_queue.push(v, gain)
        else:
            self.workspace.queue.push(v, gain)

    cdef inline void _enlist(self, node_t v) noexcept nogil:
        self.workspace.nodes[self.candidates] = v
        self.candidates += self.workspace.marks.add(v)

    cdef void _offer(self, Hypergraph hypergraph, node_t v) noexcept nogil:
        cdef weight_t gain
        cdef block_t target
        if self.workspace.locked.has(v) or self.workspace.queue.contains(v) or self.workspace.other_queue.contains(v):
            return
        gain = rate(hypergraph, v, self.workspace, &target)
        if target != NONE:
            self._push(hypergraph, v, gain)

    cdef void _offer_side(self, Hypergraph hypergraph, block_t side) noexcept nogil:
        cdef node_t v
        self.workspace.work += hypergraph.n
        for v in range(hypergraph.n):
            if hypergraph.labels[v] == side:
                self._offer(hypergraph, v)

    cdef void _wake_neighbours(self, Hypergraph hypergraph, node_t v, block_t source) noexcept nogil:
        """Raise the gains that v's move has raised: in nets that it cut, and of a net's last pin elsewhere."""
        cdef block_t last, target = hypergraph.labels[v]
        cdef arc_t e, p, others
        cdef node_t net
        cdef uint64_t rest
        cdef weight_t cost
        for e in range(hypergraph.first_net[v], hypergraph.first_net[v + 1]):
            net = hypergraph.incident[e]
            others, cost = hypergraph.net_size(net) - 1, hypergraph.costs[net]
            if hypergraph.sums[net] - hypergraph.keys[target] == others * hypergraph.keys[source]:
                self.workspace.work += 2 * min(others, LARGE_NET)
                for p in range(hypergraph.first_pin[net], hypergraph.first_pin[net] + min(others + 1, LARGE_NET)):
                    self._raise(hypergraph, hypergraph.pins[p], 2 * cost if others == 1 else cost)
                continue
            rest = hypergraph.sums[net] - others * hypergraph.keys[target]
            last = <block_t>rest
            if 0 <= last < hypergraph.limits.k and last != target and rest == hypergraph.keys[last]:
                self.workspace.work += others
                for p in range(hypergraph.first_pin[net], hypergraph.first_pin[net + 1]):
                    if hypergraph.labels[hypergraph.pins[p]] != target:
                        self._raise(hypergraph, hypergraph.pins[p], cost)
                        break

    cdef void _raise(self, Hypergraph hypergraph, node_t v, weight_t change) noexcept nogil:
        if self.workspace.queue.contains(v):
            self.workspace.queue.add(v, change)
        elif self.workspace.other_queue.contains(v):
            self.workspace.other_queue.add(v, change)
        elif not self.workspace.locked.has(v):
            self._enlist(v)
            self._offer(hypergraph, v)


cdef inline block_t giving_side(Hypergraph hypergraph) noexcept nogil:
    """Of two blocks, the one that must lose weight for the limits' sake, or NONE."""
    cdef block_t side
    if hypergraph.score.overload:
        return hypergraph.room(1) < hypergraph.room(0)
    for side in range(2):
        if shortfall(hypergraph.limits, side, hypergraph.loads[side]):
            return 1 - side
    return NONE


cdef int64_t rate_chunk(Workspace workspace, Hypergraph hypergraph, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t i
    cdef block_t target = NONE
    cdef weight_t gain = 0
    for i in range(chunk.first, chunk.last):
        if not chunk.is_late:
            gain = rate(hypergraph, workspace.nodes[i], lane, &target)
        workspace.sums[i] = INT64_MIN if target == NONE else gain
    return 0


cdef weight_t rate(Hypergraph hypergraph, node_t v, Workspace lane, block_t* target) noexcept nogil:
    """Set the target to the best block that v may move to, or to NONE, and return the gain.

    Where costs say nothing about weights, the limits are judged without the nets.
    """
    cdef arc_t e, p, others
    cdef node_t net
    cdef block_t i, block, own = hypergraph.labels[v], touched = 0
    cdef weight_t freed = 0, loss = 0, best = NONE, weighs = not hypergraph.has_costs
    cdef uint64_t rest, key = hypergraph.keys[own]
    target[0] = NONE
    if hypergraph.is_fixed(v):
        return 0
    lane.work += 2 * hypergraph.degree(v) + 15
    if hypergraph.limits.k == 2:
        target[0] = 1 - own
        for e in range(hypergraph.first_net[v], hypergraph.first_net[v + 1]):
            net = hypergraph.incident[e]
            others = <uint32_t>hypergraph.sums[net] - own  # in block 1
            freed += hypergraph.costs[net] * (<int>(others == hypergraph.net_size(net) - 1) - <int>(others == 0))
        return -freed if own else freed
    for e in range(hypergraph.first_net[v], hypergraph.first_net[v + 1]):
        net = hypergraph.incident[e]
        rest, others = hypergraph.sums[net] - key, hypergraph.net_size(net) - 1
        if rest == others * key:
            loss += hypergraph.costs[net]
            continue
        for p in range(hypergraph.first_pin[net], hypergraph.first_pin[net] + min(others + 1, SAMPLED_PINS)):
            block = hypergraph.labels[hypergraph.pins[p]]
            if block != own:
                # One more than the cost that the move frees, so that a touched block is never at zero.
                lane.block_order[touched] = block
                touched += lane.connection[block] == 0
                lane.connection[block] += lane.connection[block] == 0
                lane.connection[block] += hypergraph.costs[net] * (rest == others * hypergraph.keys[block])
                break
    for i in range(touched):
        block = lane.block_order[i]
        freed, lane.connection[block] = lane.connection[block] - 1, 0
        if freed > best and hypergraph.weights[v] + freed * weighs <= hypergraph.room(block):
            target[0], best = block, freed
    if shortfall(hypergraph.limits, own, hypergraph.loads[own] - hypergraph.weights[v] - loss * weighs):
        target[0] = NONE
    return best - loss
