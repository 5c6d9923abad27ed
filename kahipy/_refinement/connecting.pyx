"""Annealing connected blocks, with the true price of a hub.

What a cut node sets free lies in the separator too. Here those pieces are kept as strays, so a move sees at once
what it would gain by linking them to a block, and finds out what it cuts off.
"""

cimport cython
from libc.stdint cimport int64_t

from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Limits, Separator
from kahipy._core.stop cimport now
from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.annealing cimport exponential
from kahipy._refinement.overdue cimport is_overdue

import numpy as np

cdef enum:
    BATCH = 256  # proposals at one temperature
    HUB_DEGREE = 100  # a node of more neighbours gets fewer proposals, and so no more work
    MOST_FOLLOWERS = 8

cdef double TIME_SHARE = 0.9  # of the time until the deadline
cdef double REFUSED = 1e300


@cython.final
cdef class Connector:
    def __init__(self, Workspace workspace not None, Csr graph not None, Limits limits not None):
        self.workspace = workspace
        self.graph = graph
        self.limits = limits
        self.k = limits.k
        self.pieces = Assembly(workspace, graph, limits.k)
        self.values, self.tolls = np.zeros(limits.k), np.ones(limits.k)
        self.is_anchored = np.zeros(limits.k, np.uint8)

    cdef void load(self, Separator separator) noexcept nogil:
        cdef node_t v
        cdef block_t block, i
        self.pieces.clear()
        for v in range(self.graph.n):
            block = separator.labels[v]
            if block != self.k and self.pieces.state.sizes[block] == 0:
                self.pieces.take(v, block, separator.labels)
            if self.graph.fixed_block(v) != NONE:
                self.is_anchored[self.graph.fixed_block(v)] = True
        for v in range(self.graph.n):
            if self.pieces.state.labels[v] == self.pieces.cut and self.graph.fixed_block(v) == NONE:
                if self.pieces.survey(v) <= self.limits.maximum[0]:
                    for i in range(self.pieces.count):
                        if self.pieces.around[i] < self.k:
                            break
                    else:
                        self.pieces.join(v, NONE)
        self.pieces.state.commit()

    cdef void store(self, Separator separator) noexcept nogil:
        cdef node_t v
        cdef block_t label
        for v in range(self.graph.n):
            label = min(self.pieces.state.labels[v], self.k)
            if separator.labels[v] != label:
                separator.move(v, label)

    cdef void anneal(self, int64_t allowance, Climate first, Climate last) noexcept nogil:
        cdef int64_t start = self.workspace.work
        cdef double began = now(), progress = 0, temperature
        cdef double time = max(TIME_SHARE * (self.workspace.stop.deadline - began), 1e-9)
        cdef block_t block
        while progress < 1 and self.pieces.state.size() and not self.workspace.stopped():
            if is_overdue(self.workspace):
                break
            temperature = first.temperature + (last.temperature - first.temperature) * progress
            self.toll = first.toll + (last.toll - first.toll) * progress * progress
            for block in range(self.k):
                self.values[block] = self._value(block)
            for _ in range(max(BATCH, self.k)):
                if self.pieces.state.size():
                    self._propose(temperature * exponential(self.workspace.rng.bits()))
                self._visit(temperature * exponential(self.workspace.rng.bits()))
            progress = <double>(self.workspace.work - start) / allowance
            if self.workspace.heeds_deadline:
                progress = max(progress, (now() - began) / time)

    cdef inline double _worth(self, block_t block, weight_t weight, weight_t cost) noexcept nogil:
        cdef weight_t misfit = max(weight - self.limits.maximum[block], self.limits.minimum[block] - weight, 0)
        return cost - self.toll * self.tolls[block] * misfit

    cdef inline double _value(self, block_t block) noexcept nogil:
        return self._worth(block, self.pieces.state.weights[block], self.pieces.costs[block])

    cdef void _propose(self, double allowance) noexcept nogil:
        """A cut node joins a block. The nodes that this cuts may follow, each with all that hangs on it."""
        cdef node_t v = self.pieces.state.members[self.workspace.rng.below(self.pieces.state.size())]
        cdef node_t followers[MOST_FOLLOWERS]
        cdef node_t i, listed = 0, tried = 0
        cdef block_t target
        cdef double loss = 0
        self.workspace.work += 4
        if self.graph.degree(v) > HUB_DEGREE and self.workspace.rng.below(self.graph.degree(v)) >= HUB_DEGREE:
            return
        self.pieces.survey(v)
        target = self._target(v)
        if target == NONE:
            self._stray(v, allowance)
            return
        while True:
            if self._advance(v, target, allowance):
                loss = self._loss()
                if loss <= allowance or loss >= REFUSED:
                    break
                for i in range(min(self.pieces.state.pulls, MOST_FOLLOWERS - listed)):
                    followers[listed] = self.pieces.state.pulled[i]
                    listed += 1
            if tried == listed:
                break
            self.pieces.survey(v := followers[tried])
            tried += 1
        self._decide(loss <= allowance)

    cdef block_t _target(self, node_t v) noexcept nogil:
        """One of the blocks around v, or NONE: then it joins the strays."""
        cdef block_t i, piece, target = NONE, blocks = 0, own = self.graph.fixed_block(v)
        if own != NONE:
            return own if self.pieces.seen.has(own) or self.pieces.state.sizes[own] == 0 else <block_t>NONE
        for i in range(self.pieces.count):
            piece = self.pieces.around[i]
            if piece < self.k:
                blocks += 1
                target = piece if self.workspace.rng.below(blocks) == 0 else target
        return target if self.workspace.rng.below(8) else <block_t>NONE

    cdef bint _advance(self, node_t v, block_t target, double allowance) noexcept nogil:
        """Move the surveyed node to the target, unless that plainly loses more than the allowance."""
        cdef weight_t weight = self.pieces.state.weights[target] + self.graph.node_weights[v]
        cdef weight_t cost = self.pieces.costs[target] + self.graph.node_costs[v]
        cdef weight_t limit = self.limits.maximum[target]
        cdef bint takes_all = self.workspace.rng.below(2)
        cdef block_t i, piece
        cdef double loss = 0
        if not self.graph.may_join(v, target) or self.graph.node_weights[v] > limit:
            return False
        for i in range(self.pieces.count - 1, -1, -1):
            piece = self.pieces.around[i]
            if piece >= self.k and (takes_all or weight + self.pieces.state.weights[piece] <= limit):
                weight += self.pieces.state.weights[piece]
                cost += self.pieces.costs[piece]
            elif piece != target:
                self.pieces.leave_out(i)
                loss += self._least_loss(piece)
        if loss + self._value(target) - self._worth(target, weight, cost) > allowance:
            return False
        self.pieces.pull(v)
        self.pieces.join(v, target)
        return True

    cdef inline double _least_loss(self, block_t piece) noexcept nogil:
        """Of cutting the surveyed node's neighbours in that piece. An overloaded block may gain."""
        if piece >= self.k or self.pieces.state.weights[piece] > self.limits.maximum[piece]:
            return 0
        return self.pieces.contact[piece]

    cdef void _stray(self, node_t v, double allowance) noexcept nogil:
        """The surveyed node joins the strays around it, and these may take the place of a block."""
        cdef block_t i, piece, block = self.workspace.rng.below(self.k)
        cdef weight_t weight = self.graph.node_weights[v], cost = self.graph.node_costs[v]
        cdef double loss = 0, gain
        if self.graph.fixed_block(v) != NONE:
            return
        for i in range(self.pieces.count - 1, -1, -1):
            piece = self.pieces.around[i]
            if piece >= self.k and weight + self.pieces.state.weights[piece] <= self.limits.maximum[block]:
                weight += self.pieces.state.weights[piece]
                cost += self.pieces.costs[piece]
            else:
                self.pieces.leave_out(i)
                loss += self._least_loss(piece)
        gain = self._gain(block, weight, cost)
        if loss - max(gain, 0) > allowance:
            return
        self.pieces.pull(v)
        if gain > 0:
            self._vacate(block)
        self.pieces.join(v, block if gain > 0 else NONE)
        self._decide(self._loss() <= allowance)

    cdef inline double _gain(self, block_t block, weight_t weight, weight_t cost) noexcept nogil:
        """If such a piece took the block's place."""
        return 0 if self.is_anchored[block] else self._worth(block, weight, cost) - self._value(block)

    cdef void _vacate(self, block_t block) noexcept nogil:
        """Its nodes become a stray."""
        cdef node_t v = self.workspace.rng.below(self.graph.n)
        if self.pieces.state.sizes[block]:
            while self.pieces.state.labels[v] != block:
                v = v + 1 if v + 1 < self.graph.n else 0
                self.workspace.work += 1
            self.pieces.relabel(v, self.pieces.new_label())

    cdef void _visit(self, double allowance) noexcept nogil:
        """Cut any node if its block is overloaded. If it lies in a stray, that may take the place of a block."""
        cdef node_t v = self.workspace.rng.below(self.graph.n)
        cdef block_t block, piece = self.pieces.state.labels[v]
        self.workspace.work += 3
        if piece < self.k:
            if self.pieces.state.weights[piece] > self.limits.maximum[piece] and self.graph.degree(v) <= HUB_DEGREE:
                self.pieces.evict(v)
                self._decide(self._loss() <= allowance)
        elif piece != self.pieces.cut:
            block = self.workspace.rng.below(self.k)
            if self._gain(block, self.pieces.state.weights[piece], self.pieces.costs[piece]) > 0:
                self._vacate(block)
                self.pieces.relabel(v, block)
                self._decide(self._loss() <= allowance)

    cdef double _loss(self) noexcept nogil:
        """Since the last commit. The blocks that have changed are then listed in workspace.block_order."""
        cdef node_t i, v
        cdef block_t block
        cdef double loss = 0
        cdef int side
        self.workspace.block_marks.clear()
        self.workspace.work += 3 * <arc_t>self.pieces.state.changes
        self.changed_blocks = 0
        for i in range(self.pieces.state.changes):
            v = self.pieces.state.changed[i]
            if self.graph.fixed_block(v) != NONE and self.pieces.state.labels[v] != self.graph.fixed_block(v):
                return REFUSED
            for side in range(2):
                block = self.pieces.state.labels[v] if side else self.pieces.state.committed[v] - 1
                if block < self.k and self.workspace.block_marks.add(block):
                    if self.pieces.state.sizes[block] == 0 and not self.limits.may_be_empty:
                        return REFUSED
                    loss += self.values[block] - self._value(block)
                    self.workspace.block_order[self.changed_blocks] = block
                    self.changed_blocks += 1
        return loss

    cdef void _decide(self, bint accepts) noexcept nogil:
        cdef block_t i
        if not accepts:
            self.pieces.rollback()
        elif self.pieces.state.changes:
            for i in range(self.changed_blocks):
                self.values[self.workspace.block_order[i]] = self._value(self.workspace.block_order[i])
            self.pieces.state.commit()
