"""Simulated annealing on direct k-way moves."""

cimport cython
from libc.math cimport log, pow, sqrt
from libc.stdint cimport int64_t, uint64_t

from kahipy._core.csr cimport Csr
from kahipy._core.random cimport scale_down
from kahipy._core.separator cimport Separator
from kahipy._core.stop cimport now
from kahipy._core.typedefs cimport arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.neighbourhood cimport pulled_weight
from kahipy._refinement.refiner cimport Refiner

cdef enum:
    BATCH = 1024  # proposals at one temperature
    CHUNK = 64  # proposals that are drawn together
    SORTING_INTERVAL = 100  # in work per node of the graph
    HUB_DEGREE = 48  # from here on, a scan that can end early beats one without branches

cdef double FIRST_TEMPERATURE = 0.3  # times the mean weight of a separator node
cdef double HOTTEST = 4  # times the heaviest node; the asked rate may be out of reach
cdef double WORK_PER_PROPOSAL = 15  # typical
cdef double FROZEN = 0.0001  # the last rate
# The rate's cube root falls linearly: a short melt, and most time where the shape sets.
cdef double COOLING_POWER = 3
cdef double MELT = 0.3  # the first part of a run
cdef double TIME_SHARE = 0.95  # of the time until the deadline; the refiners that follow get the rest


cdef struct Proposal:
    node_t node
    block_t target
    weight_t allowance  # the most that the move may pull into the separator


for _quantile in range(QUANTILES):
    EXPONENTIAL[_quantile] = -log((_quantile + 0.5) / QUANTILES)


@cython.final
cdef class Annealing(Refiner):
    """Makes `sweeps` proposals per separator node, and keeps the best state on the way.

    The right temperature differs tenfold between graphs, so it is steered: the share of proposals
    that are accepted at a loss starts at `heat` and falls to almost nothing.
    """

    cdef double sweeps
    cdef double heat
    cdef bint wanders  # keep the best state after the melt, even if it is worse than the first
    cdef public int64_t allowance  # if set, anneal for this much work instead, and end before the deadline
    cdef weight_t best
    cdef node_t turn  # the place in separator.members of the next proposal
    cdef int64_t next_sorting

    def __init__(self, Workspace workspace not None, double sweeps, double heat, bint wanders=False):
        super().__init__(workspace)
        self.sweeps = sweeps
        self.heat = heat
        self.wanders = wanders

    cdef int refine(self, Separator separator) except -1 nogil:
        if separator.weight() == 0:
            return 0
        cdef double proposals = self.allowance / WORK_PER_PROPOSAL if self.allowance else self.sweeps * separator.size()
        cdef int64_t losses, start = self.workspace.work, batch = <int64_t>min(BATCH, proposals / 100 + 1)
        cdef double rate, progress = 0, temperature = FIRST_TEMPERATURE * separator.weight() / separator.size()
        cdef double pace = min(0.15, 2 / sqrt(proposals / batch + 1)), began = now()
        cdef double first = pow(self.heat, 1 / COOLING_POWER), last = pow(FROZEN, 1 / COOLING_POWER)
        cdef bint melting = self.wanders
        self.best = separator.weight()
        self.turn = 0
        self.next_sorting = start + SORTING_INTERVAL * <int64_t>separator.graph.n
        while progress < 1 and not self.workspace.stopped():
            rate = pow(first + (last - first) * progress, COOLING_POWER)
            losses = self._propose(separator, batch, temperature)
            temperature *= 1 + pace * max(1 - losses / (rate * batch), -3)
            temperature = min(temperature, HOTTEST * separator.graph.heaviest_node)
            if self.allowance:
                progress = max(<double>(self.workspace.work - start) / self.allowance, self._time_spent(began))
            else:
                progress += batch / proposals
            if melting and progress > MELT:
                melting = False
                self.best = separator.weight()
                separator.commit()
        separator.rollback()
        return 0

    cdef double _time_spent(self, double began) noexcept nogil:
        """The part that has passed of the time that there was; 0 without a deadline."""
        return (now() - began) / max(TIME_SHARE * (self.workspace.stop.deadline - began), 1e-9)

    cdef int64_t _propose(self, Separator separator, int64_t count, double temperature) noexcept nogil:
        """Make proposals for the next separator nodes in turn, and count those that are accepted at a loss."""
        cdef Proposal proposals[CHUNK]
        cdef int i, chunk
        cdef int64_t losses = 0
        self.workspace.work += 6 * count
        while count > 0 and separator.size():
            if self.turn >= separator.size():
                self._begin_sweep(separator)
            chunk = <int>min(count, CHUNK, separator.size() - self.turn, separator.size() // 4 + 1)
            for i in range(self._draw(separator, separator.graph, proposals, chunk, temperature)):
                losses += self._try(separator, separator.graph, proposals[i])
            self.turn += chunk
            count -= chunk
        return losses

    cdef void _begin_sweep(self, Separator separator) noexcept nogil:
        """Now and then, put the separator nodes back into the order in which they lie in memory."""
        cdef node_t v, place = 0
        self.turn = 0
        if self.workspace.work < self.next_sorting:
            return
        self.next_sorting = self.workspace.work + SORTING_INTERVAL * <int64_t>separator.graph.n
        for v in range(separator.graph.n):
            if separator.labels[v] == separator.k:
                separator.members[place] = v
                separator.slot[v] = place
                place += 1

    cdef inline int _draw(
        self, Separator separator, Csr graph, Proposal* proposals, int count, double temperature
    ) noexcept nogil:
        """List the proposals whose target has room. Without branches, their cache misses overlap."""
        cdef uint64_t bits
        cdef node_t i, v
        cdef block_t target, k = separator.k
        cdef int kept = 0
        for i in range(self.turn, self.turn + count):
            v = separator.members[i]
            if graph.degree(v) == 0:
                continue
            bits = self.workspace.rng.bits()
            target = separator.labels[graph.adjncy[graph.xadj[v] + scale_down(bits >> 32, graph.degree(v))]]
            proposals[kept] = Proposal(v, target, graph.node_weights[v] + <weight_t>(temperature * exponential(bits)))
            kept += (target != k) & (graph.node_weights[v] <= separator.room(min(target, k - 1)))
        return kept

    cdef inline bint _try(self, Separator separator, Csr graph, Proposal proposal) noexcept nogil:
        """Make the move if it is cheap enough, and say whether it was made at a loss."""
        cdef node_t v = proposal.node, degree = graph.degree(v)
        cdef weight_t pulled, before = separator.weight()
        if (separator.labels[v] != separator.k) | (graph.node_weights[v] > separator.room(proposal.target)):
            return False  # an earlier move of the chunk came in between
        if degree < HUB_DEGREE:
            self.workspace.work += degree
            if graph.heaviest_node == 1 and graph.total_weight == graph.n:
                pulled = pulled_nodes(separator, v, proposal.target)
            else:
                pulled = pulled_weight(separator, v, proposal.target)
            if pulled > proposal.allowance:
                return False
        elif hub_pulls_more(separator, v, proposal.target, proposal.allowance, &self.workspace.work):
            return False
        self.workspace.work += 2 * degree + 10
        if separator.absorb(v, proposal.target) and separator.weight() <= self.best:
            self.best = separator.weight()
            separator.commit()
        return separator.weight() > before


cdef inline node_t pulled_nodes(Separator separator, node_t v, block_t target) noexcept nogil:
    """pulled_weight without a look at the weights."""
    cdef arc_t e
    cdef block_t block
    cdef node_t pulled = 0
    for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
        block = separator.labels[separator.graph.adjncy[e]]
        pulled += (block != separator.k) & (block != target)
    return pulled


cdef inline bint hub_pulls_more(
    Separator separator, node_t v, block_t target, weight_t allowance, int64_t* work
) noexcept nogil:
    cdef arc_t e
    cdef node_t u
    for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
        u = separator.graph.adjncy[e]
        work[0] += 1
        if separator.labels[u] != separator.k and separator.labels[u] != target:
            allowance -= separator.graph.node_weights[u]
            if allowance < 0:
                return True
    return False
