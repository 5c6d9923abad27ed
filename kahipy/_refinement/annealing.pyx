"""Simulated annealing on direct k-way moves."""

cimport cython
from libc.math cimport log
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

for _quantile in range(QUANTILES):
    EXPONENTIAL[_quantile] = -log((_quantile + 0.5) / QUANTILES)


@cython.final
cdef class Annealing(Refiner):
    """Makes `sweeps` proposals per separator node, cooling linearly from `hot` to `cold`.

    Temperatures are in units of the mean weight of a separator node.
    """

    cdef public double sweeps
    cdef public double hot
    cdef public double cold
    cdef weight_t best

    def __init__(self, Workspace workspace not None, double sweeps, double hot, double cold):
        super().__init__(workspace)
        self.sweeps = sweeps
        self.hot = hot
        self.cold = cold

    cdef int refine(self, Separator separator) except -1 nogil:
        if separator.weight() == 0:
            return 0
        cdef int64_t batch, proposals = <int64_t>(self.sweeps * separator.size())
        cdef int64_t length = min(BATCH, proposals // 16 + 1), batches = proposals // length
        cdef double unit = <double>separator.weight() / separator.size(), progress
        self.best = separator.weight()
        for batch in range(batches):
            if self.workspace.stopped():
                break
            progress = (batch + 1.0) / batches
            self._propose(separator, separator.graph, length, unit * (self.hot + progress * (self.cold - self.hot)))
        separator.rollback()
        return 0

    cdef void _propose(self, Separator separator, Csr graph, int64_t count, double temperature) noexcept nogil:
        cdef uint64_t bits
        cdef node_t v, degree
        cdef block_t target
        cdef weight_t allowance
        cdef int64_t work = 6 * count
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
                if pulled_weight(separator, v, target) > allowance:
                    continue
            elif hub_pulls_more(separator, v, target, allowance, &work):
                continue
            work += 2 * degree + 10
            if separator.absorb(v, target) and separator.weight() <= self.best:
                self.best = separator.weight()
                separator.commit()
        self.workspace.work += work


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
