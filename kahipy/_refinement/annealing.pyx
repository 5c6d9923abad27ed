"""Simulated annealing on direct k-way moves."""

cimport cython
from libc.math cimport log, pow, sqrt
from libc.stdint cimport int64_t, uint32_t, uint64_t

from kahipy._core.csr cimport Csr
from kahipy._core.random cimport scale_down
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.neighbourhood cimport pulled_weight
from kahipy._refinement.refiner cimport Refiner

cdef enum:
    BATCH = 1024  # proposals at one temperature
    HUB_DEGREE = 48  # from here on, a scan that can end early beats one without branches

cdef double FIRST_TEMPERATURE = 0.3  # times the mean weight of a separator node
cdef double HOTTEST = 4  # times the heaviest node; the asked rate may be out of reach
cdef double WORK_PER_PROPOSAL = 15  # typical
cdef double FROZEN = 0.0001  # the last rate
# The rate's cube root falls linearly: a short melt, and most time where the shape sets.
cdef double COOLING_POWER = 3

for _quantile in range(QUANTILES):
    EXPONENTIAL[_quantile] = -log((_quantile + 0.5) / QUANTILES)


@cython.final
cdef class Annealing(Refiner):
    """Makes `sweeps` proposals per separator node, and keeps the best state on the way.

    The right temperature differs tenfold between graphs, so it is steered: the share of proposals
    that are accepted at a loss starts at `heat` and falls to almost nothing.
    """

    cdef double sweeps
    cdef public double heat
    cdef public int64_t allowance  # if set, anneal for this much work instead of `sweeps`
    cdef weight_t best

    def __init__(self, Workspace workspace not None, double sweeps, double heat):
        super().__init__(workspace)
        self.sweeps = sweeps
        self.heat = heat

    cdef int refine(self, Separator separator) except -1 nogil:
        if separator.weight() == 0:
            return 0
        cdef double proposals = self.allowance / WORK_PER_PROPOSAL if self.allowance else self.sweeps * separator.size()
        cdef int64_t losses, start = self.workspace.work, batch = <int64_t>min(BATCH, proposals / 100 + 1)
        cdef double rate, progress = 0, temperature = FIRST_TEMPERATURE * separator.weight() / separator.size()
        cdef double pace = min(0.15, 2 / sqrt(proposals / batch + 1))
        cdef double first = pow(self.heat, 1 / COOLING_POWER), last = pow(FROZEN, 1 / COOLING_POWER)
        self.best = separator.weight()
        while progress < 1 and not self.workspace.stopped():
            rate = pow(first + (last - first) * progress, COOLING_POWER)
            losses = self._propose(separator, separator.graph, batch, temperature)
            temperature *= 1 + pace * max(1 - losses / (rate * batch), -3)
            temperature = min(temperature, HOTTEST * separator.graph.heaviest_node)
            if self.allowance:
                progress = <double>(self.workspace.work - start) / self.allowance
            else:
                progress += batch / proposals
        separator.rollback()
        return 0

    cdef int64_t _propose(self, Separator separator, Csr graph, int64_t count, double temperature) noexcept nogil:
        cdef uint64_t bits
        cdef node_t v, degree
        cdef block_t target
        cdef weight_t allowance, before, pulled
        cdef bint unweighted = graph.heaviest_node == 1 and graph.total_weight == graph.n
        cdef int64_t work = 6 * count, losses = 0
        for _ in range(count):
            if separator.size() == 0:
                break
            bits = self.workspace.rng.bits()
            v = separator.members[scale_down(<uint32_t>bits, separator.size())]
            degree = graph.degree(v)
            if degree == 0:
                continue
            target = separator.labels[graph.adjncy[graph.xadj[v] + scale_down(bits >> 32, degree)]]
            if target == separator.k or graph.node_weights[v] > separator.room(target):
                continue
            allowance = graph.node_weights[v] + <weight_t>(temperature * exponential(bits >> 32))
            if degree < HUB_DEGREE:
                work += degree
                pulled = pulled_nodes(separator, v, target) if unweighted else pulled_weight(separator, v, target)
                if pulled > allowance:
                    continue
            elif hub_pulls_more(separator, v, target, allowance, &work):
                continue
            work += 2 * degree + 10
            before = separator.weight()
            if not separator.absorb(v, target):
                continue
            losses += separator.weight() > before
            if separator.weight() <= self.best:
                self.best = separator.weight()
                separator.commit()
        self.workspace.work += work
        return losses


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
