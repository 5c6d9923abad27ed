"""Separators that leave any number of components, each within one limit."""

cimport cython
from libc.math cimport log2f, log10
from libc.stdint cimport int64_t

from kahipy._core.csr cimport Csr
from kahipy._core.stop cimport now
from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.annealing cimport exponential
from kahipy._refinement.assembly cimport Assembly

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE

cdef enum:
    BATCH = 256  # proposals at one temperature
    HUB_DEGREE = 24  # a node of more neighbours gets fewer proposals, and so no more work
    LONGEST_WALK = 24

cdef double TIME_SHARE = 0.97  # of the time until the deadline
# Temperatures count mean costs of a separator node. The longer a run, the more it can afford to melt at first.
cdef double COLD = 0.08
cdef double HEAT_PER_DECADE = 0.075  # of sweeps
cdef double MOST_SWEEPS = 1e5  # that count for this
cdef double WORK_PER_PROPOSAL = 100  # typical
cdef double TRADE_RATE = 0.35


@cython.final
cdef class Dismantler:
    """Labels are 1 in the separator and 0 elsewhere."""

    cdef Workspace workspace
    cdef Csr graph
    cdef Assembly pieces
    cdef weight_t limit
    cdef bint heeds_stop  # even while it puts nodes back, without which a result is poor

    def __init__(self, Workspace workspace not None, Csr graph not None, weight_t limit, bint heeds_stop=False):
        self.workspace = workspace
        self.graph = graph
        self.limit, self.heeds_stop = limit, heeds_stop
        self.pieces = Assembly(workspace, graph, 0)

    def improved(self, const block_t[::1] labels, int64_t allowance=0, double heat=1):
        """Components above the limit are taken apart. Then it anneals for `allowance` work."""
        with nogil:
            self._load(labels)
            self._refill()
            if allowance and self.pieces.state.weight():
                self._anneal(allowance, heat)
                self._refill()
        return self._labels()

    def peeled(self):
        """A start that is optimal on trees of equal costs: leaves join while they fit, and hubs break the cycles."""
        cdef node_t[::1] degrees = np.diff(self.graph.arrays()[0]).astype(NODE)
        with nogil:
            self.pieces.clear()
            self._peel(degrees)
            self._refill()
        return self._labels()

    def _labels(self):
        return (self.pieces.state.label_array() == self.pieces.cut).astype(BLOCK)

    cdef void _load(self, const block_t[::1] labels) noexcept nogil:
        cdef node_t v
        self.pieces.clear()
        for v in range(self.graph.n):
            if labels[v] == 0 and self.pieces.state.labels[v] == self.pieces.cut:
                self.pieces.take(v, self.pieces.new_label(), labels)
        for v in range(self.graph.n):
            if labels[v] == 0 and self.pieces.state.labels[v] != self.pieces.cut:
                if self.pieces.state.weights[self.pieces.state.labels[v]] > self.limit:
                    self.pieces.relabel(v, self.pieces.cut)

    cdef void _peel(self, node_t[::1] degrees) noexcept nogil:
        """`degrees` counts the neighbours that are yet to be decided, and is NONE for a node that has been."""
        cdef node_t u, v, leaves = 0
        cdef weight_t queued
        cdef arc_t e
        self.workspace.queue.clear()
        for v in range(self.graph.n):
            if self.graph.is_protected(v):
                self._put_back(v)
            if degrees[v] <= 1:
                self.workspace.nodes[leaves] = v
                leaves += 1
            else:
                self.workspace.queue.push(v, self._hub_rank(v, degrees[v]))
        while leaves or self.workspace.queue.size:
            if leaves:
                leaves -= 1
                self._put_back(v := self.workspace.nodes[leaves])
            else:
                queued, v = self.workspace.queue.top_gain(), self.workspace.queue.pop()
                if degrees[v] == NONE:
                    continue
                if self._hub_rank(v, degrees[v]) < queued:
                    self.workspace.queue.push(v, self._hub_rank(v, degrees[v]))
                    continue
            degrees[v] = NONE
            for e in range(self.graph.xadj[v], self.graph.xadj[v + 1]):
                u = self.graph.adjncy[e]
                degrees[u] -= degrees[u] != NONE
                if degrees[u] == 1:
                    self.workspace.nodes[leaves] = u
                    leaves += 1

    cdef inline void _put_back(self, node_t v) noexcept nogil:
        if self.pieces.state.labels[v] == self.pieces.cut and self.pieces.survey(v) <= self.limit:
            self.pieces.join(v, NONE)

    cdef inline weight_t _hub_rank(self, node_t v, node_t degree) noexcept nogil:
        return <weight_t>(64 * (log2f((degree - 1) / (self.graph.node_costs[v] + 0.01)) + 100))

    cdef void _refill(self) noexcept nogil:
        """Put back every node that fits, the least harmful first. The seed decides among equals."""
        cdef node_t i, v, count = self.pieces.state.size(), first = self.workspace.rng.below(max(count, 1))
        cdef weight_t queued, weight, priority
        self.workspace.queue.clear()
        for i in range(first - count, first):
            v = self.pieces.state.members[i + count * (i < 0)]
            self.workspace.queue.push(v, self._priority(v, 0))
        while self.workspace.queue.size and not (self.heeds_stop and self.workspace.stopped()):
            queued = self.workspace.queue.top_gain()
            v = self.workspace.queue.pop()
            weight = self.pieces.survey(v)
            if weight > self.limit:
                continue
            priority = self._priority(v, self.pieces.count)
            if priority < queued - 1:
                self.workspace.queue.push(v, priority)
            else:
                self.pieces.join(v, NONE)

    cdef weight_t _priority(self, node_t v, block_t pieces) noexcept nogil:
        """Cost saved per harm, on a coarse logarithmic scale so that a hub is rated only a few times."""
        cdef float mean_weight = (self.graph.total_weight + 1.0) / self.graph.n
        cdef weight_t weight = self.graph.node_weights[v], largest = 0
        cdef block_t i
        for i in range(pieces):
            weight += self.pieces.state.weights[self.pieces.around[i]]
            largest = max(largest, self.pieces.state.weights[self.pieces.around[i]])
        cdef float harm = (weight - 0.5 * largest) / mean_weight + self.graph.degree(v) + 1
        if self.graph.is_protected(v):
            return 1 << 20
        return <weight_t>(16 * (log2f((self.graph.node_costs[v] + 0.01) / harm) + 100))

    cdef void _anneal(self, int64_t allowance, double heat) noexcept nogil:
        cdef weight_t best = self.pieces.state.weight()
        cdef int64_t start = self.workspace.work
        cdef double began = now(), progress = 0, temperature
        cdef double time = max(TIME_SHARE * (self.workspace.stop.deadline - began), 1e-9)
        cdef double unit = <double>(best % self.graph.penalty) / self.pieces.state.size()
        cdef double sweeps = min(allowance / WORK_PER_PROPOSAL / self.pieces.state.size(), MOST_SWEEPS)
        cdef double hot = max(heat * HEAT_PER_DECADE * log10(sweeps + 1), COLD)
        self.pieces.state.commit()
        while progress < 1 and best and not self.workspace.stopped():
            temperature = unit * (hot + (COLD - hot) * progress)
            for _ in range(BATCH):
                self._propose(temperature)
                if self.pieces.state.weight() <= best:
                    best = self.pieces.state.weight()
                    self.pieces.state.commit()
                    if best == 0:
                        break
            progress = max(<double>(self.workspace.work - start) / allowance, (now() - began) / time)
        self.pieces.rollback()

    cdef inline void _propose(self, double temperature) noexcept nogil:
        """A separator node joins the pieces around it, as far as they fit. Its neighbours in the others are cut."""
        cdef node_t v = self.pieces.state.members[self.workspace.rng.below(self.pieces.state.size())]
        cdef weight_t excess, allowance
        cdef block_t index
        self.workspace.work += 4
        if self.graph.degree(v) > HUB_DEGREE and self.workspace.rng.below(self.graph.degree(v)) >= HUB_DEGREE:
            return
        excess = self.pieces.survey(v) - self.limit
        allowance = self.graph.node_costs[v] + <weight_t>(temperature * exponential(self.workspace.rng.bits()))
        allowance = min(allowance, self.graph.penalty - 1)
        if excess > 0 and self.workspace.rng.uniform() < TRADE_RATE:
            self._trade(v, excess, allowance)
            return
        while excess > 0:
            index = self._piece_to_leave(excess, allowance)
            if index == NONE:
                return
            excess -= self.pieces.state.weights[self.pieces.around[index]]
            allowance -= self.pieces.contact[self.pieces.around[index]]
            self.pieces.leave_out(index)
        self.pieces.pull(v)
        self.pieces.join(v, NONE)

    cdef void _trade(self, node_t v, weight_t excess, weight_t allowance) noexcept nogil:
        """Cut a node a few steps from v, if that makes room for v."""
        cdef node_t step, u = v
        for _ in range(1 + self.workspace.rng.below(LONGEST_WALK)):
            if self.graph.degree(u):
                step = self.graph.adjncy[self.graph.xadj[u] + self.workspace.rng.below(self.graph.degree(u))]
                u = u if self.pieces.state.labels[step] == self.pieces.cut else step
            self.workspace.work += 3
        if u == v or self.graph.node_costs[u] > allowance:
            return
        if self.pieces.state.weights[self.pieces.state.labels[u]] < excess:
            return
        self.pieces.evict(u)
        if self.pieces.survey(v) > self.limit:
            self.pieces.survey(v := u)
        self.pieces.join(v, NONE)

    cdef inline block_t _piece_to_leave(self, weight_t excess, weight_t allowance) noexcept nogil:
        cdef block_t i, piece, best = NONE
        cdef double relief, most = 0
        self.workspace.work += 2 * self.pieces.joining
        for i in range(self.pieces.joining):
            piece = self.pieces.around[i]
            if self.pieces.contact[piece] <= allowance:
                relief = min(self.pieces.state.weights[piece], excess) / (self.pieces.contact[piece] + 0.01)
                relief *= 1 + 0.01 * self.workspace.rng.uniform()
                if relief > most:
                    best, most = i, relief
        return best
