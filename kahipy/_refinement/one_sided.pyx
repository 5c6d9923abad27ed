"""For two blocks and a thick separator: anneal the lighter block alone, and let the rest follow from it.

The *inner* block covers its nodes and their neighbours. The covered nodes outside it are the separator, and all
others are the *outer* block. So a node that leaves the inner block frees all that it alone covered in one step,
where moves of separator nodes would have to climb over a loss.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memcpy

from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Cost, Limits, Separator, cheaper
from kahipy._core.stop cimport now
from kahipy._core.typedefs cimport arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.annealing cimport exponential
from kahipy._refinement.refiner cimport Refiner

cdef enum:
    JOINS = 1
    LEAVES = -1

cdef double FROZEN = 0.08  # the last temperature, times the mean cost of a separator node
# The reward's answer to an excess, per unit of the mean degree. With less, a dense graph swings between an empty
# inner block and a full one; with more, the blocks cannot trade weight.
cdef double STIFFNESS = 2.5
cdef double DRIFT = 0.02  # the part of that answer which lasts, per sweep
cdef double TIME_SHARE = 0.95  # of the time until the deadline; the refiners that follow get the rest


@cython.final
cdef class OneSidedAnnealing(Refiner):
    """Cools from `heat` times the mean cost of a separator node, within its allowance and before the deadline.

    The outer block has no hard limit. Weight in the inner block earns a reward instead, which is steered so that
    the outer one stays about full. It does nothing with more blocks, with connected ones or with fixed nodes.
    """

    cdef double heat
    cdef block_t inner, outer
    cdef weight_t inner_weight, outer_weight, cost
    cdef double best_cost
    # By node, all in the workspace's scratch.
    cdef int32_t[::1] steps  # what a flip would do: JOINS or LEAVES
    cdef int32_t[::1] best_steps
    cdef node_t[::1] covers  # how many inner nodes cover it
    cdef node_t[::1] coverers  # the exclusive or of those, which names a single one
    cdef int64_t[::1] stakes  # what the separator costs with it in the inner block, less what it costs without

    def __init__(self, Workspace workspace not None, double heat):
        super().__init__(workspace)
        self.heat = heat

    cdef int refine(self, Separator separator) except -1 nogil:
        cdef Cost before = separator.cost()
        if separator.k != 2 or separator.limits.connected or separator.graph.has_fixed:
            return 0
        if before.weight == 0 or separator.graph.total_weight == 0:
            return 0
        self._borrow_scratch(separator.graph.n)
        self._load(separator)
        self._cool(separator)
        self._store(separator)
        if cheaper(before, separator.cost()):
            separator.rollback()
        separator.commit()
        return 0

    cdef int _borrow_scratch(self, node_t n) except -1 with gil:
        self.workspace.fit(n)
        self.steps, self.best_steps = self.workspace.nodes, self.workspace.seeds
        self.covers, self.coverers = self.workspace.links, self.workspace.local_ids
        self.stakes = self.workspace.sums
        return 0

    cdef void _load(self, Separator separator) noexcept nogil:
        cdef node_t v
        cdef arc_t e
        self.inner = separator.room(1) > separator.room(0)
        self.outer = 1 - self.inner
        self.inner_weight, self.outer_weight, self.cost = 0, separator.graph.total_weight, 0
        for v in range(separator.graph.n):
            self.steps[v], self.covers[v], self.coverers[v], self.stakes[v] = JOINS, 0, 0, 0
            for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
                self.stakes[v] += separator.graph.node_costs[separator.graph.adjncy[e]]
        self.workspace.work += separator.graph.arcs()
        for v in range(separator.graph.n):
            if separator.labels[v] == self.inner:
                self._flip(separator.graph, v)
        self._remember(separator.graph, separator.weight())

    cdef void _cool(self, Separator separator) noexcept nogil:
        cdef int64_t start = self.workspace.work
        cdef double began = now(), time = max(TIME_SHARE * (self.workspace.stop.deadline - began), 1e-9)
        cdef double unit = <double>(separator.weight() % separator.graph.penalty) / separator.size()
        cdef double mean_degree = <double>separator.graph.arcs() / separator.graph.n
        cdef double spring = STIFFNESS * mean_degree * separator.graph.price / separator.graph.total_weight
        cdef double temperature, reward = 0, progress = 0
        while progress < 1 and not self.workspace.stopped():
            temperature = unit * (self.heat + (FROZEN - self.heat) * progress)
            self._sweep(separator.graph, separator.limits, temperature, reward, spring)
            reward += DRIFT * spring * self._excess(separator.limits)
            progress = max((self.workspace.work - start) / (self.allowance + 1.0), (now() - began) / time)

    cdef inline weight_t _excess(self, Limits limits) noexcept nogil:
        """Above 0 while the inner block should grow."""
        return max(self.outer_weight - limits.maximum[self.outer], limits.minimum[self.inner] - self.inner_weight)

    cdef void _sweep(self, Csr graph, Limits limits, double temperature, double lasting, double spring) noexcept nogil:
        cdef const int32_t* steps = &self.steps[0]
        cdef const int64_t* stakes = &self.stakes[0]
        cdef const weight_t* weights = &graph.node_weights[0]
        cdef double reward = lasting + spring * self._excess(limits)
        cdef uint64_t bits = self.workspace.rng.bits()
        cdef node_t v
        self.workspace.work += graph.n + 30
        for v in range(graph.n):
            bits = bits * 6364136223846793005ULL + 1  # Knuth's congruential step; its high bits are good enough
            if steps[v] * (stakes[v] - reward * weights[v]) >= temperature * exponential(bits >> 48):
                continue
            if steps[v] == LEAVES or self.inner_weight + weights[v] <= limits.maximum[self.inner]:
                self._flip(graph, v)
                self._judge(graph, limits)
                reward = lasting + spring * self._excess(limits)

    cdef inline void _judge(self, Csr graph, Limits limits) noexcept nogil:
        """What the outer block cannot hold would join the separator."""
        cdef double cost = self.cost + graph.price * max(self.outer_weight - limits.maximum[self.outer], 0)
        if cost < self.best_cost and self.inner_weight >= max(limits.minimum[self.inner], 1):
            if self.outer_weight >= max(limits.minimum[self.outer], 1):
                self._remember(graph, cost)

    cdef void _remember(self, Csr graph, double cost) noexcept nogil:
        self.best_cost = cost
        memcpy(&self.best_steps[0], &self.steps[0], graph.n * sizeof(int32_t))
        self.workspace.work += graph.n // 16

    cdef void _flip(self, Csr graph, node_t v) noexcept nogil:
        cdef int step = self.steps[v]
        cdef weight_t stake = self.stakes[v]
        cdef arc_t e
        self._cover(graph, v, v, step)
        for e in range(graph.xadj[v], graph.xadj[v + 1]):
            self._cover(graph, v, graph.adjncy[e], step)
        self.steps[v], self.stakes[v] = -step, stake
        self.cost += step * stake
        self.inner_weight += step * graph.node_weights[v]
        self.workspace.work += 3 * graph.degree(v) + 20

    cdef inline void _cover(self, Csr graph, node_t v, node_t u, int step) noexcept nogil:
        """Let v cover u, or cease to. The cost of u is at stake for a node if no other one covers u."""
        cdef node_t others = self.covers[u] - (step == LEAVES)
        cdef weight_t change = step * graph.node_costs[u]
        cdef int64_t* stakes = &self.stakes[0]
        cdef arc_t e
        if others == 1:
            stakes[self.coverers[u] ^ (v if step == LEAVES else 0)] -= change
        elif others == 0:
            self.outer_weight -= step * graph.node_weights[u]
            stakes[u] -= change
            for e in range(graph.xadj[u], graph.xadj[u + 1]):
                stakes[graph.adjncy[e]] -= change
            self.workspace.work += graph.degree(u) // 2 + 10
        self.covers[u] += step
        self.coverers[u] ^= v

    cdef void _store(self, Separator separator) noexcept nogil:
        """Label the best state. Of the nodes that are not covered, the protected ones get room first."""
        cdef node_t v
        for v in range(separator.graph.n):
            if self.steps[v] != self.best_steps[v]:
                self._flip(separator.graph, v)
        for v in range(separator.graph.n):
            if self.covers[v]:
                separator.move(v, self.inner if self.steps[v] == LEAVES else separator.k)
            else:
                separator.move(v, self.outer if separator.graph.is_protected(v) else separator.k)
        for v in range(separator.graph.n):
            if not self.covers[v] and separator.graph.node_weights[v] <= separator.room(self.outer):
                separator.move(v, self.outer)
        self.workspace.work += 10 * <int64_t>separator.graph.n
