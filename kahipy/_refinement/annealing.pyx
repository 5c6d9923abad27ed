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
from kahipy._refinement.overdue cimport is_overdue
from kahipy._refinement.refiner cimport Refiner
from kahipy._refinement.splits cimport Splits, splits_of, undo_absorb
from kahipy._refinement.spread cimport is_worth_spreading, refine_stretches
from kahipy._refinement.stretches cimport Stretches

from functools import partial

cdef enum:
    BATCH = 1024  # proposals at one temperature
    CHUNK = 64  # proposals that are drawn together
    SORTING_INTERVAL = 100  # in work per node of the graph
    HUB_DEGREE = 48  # from here on, a scan that can end early beats one without branches

cdef double FIRST_TEMPERATURE = 0.3  # times the mean weight of a separator node
cdef double HOTTEST = 4  # times the dearest node; the asked rate may be out of reach
cdef double WORK_PER_PROPOSAL = 15  # typical
cdef double FROZEN = 0.0001  # the last rate
# The rate's cube root falls linearly: a short melt, and most time where the shape sets.
cdef double COOLING_POWER = 3
cdef double MELT = 0.3  # the first part of a run
cdef double TIME_SHARE = 0.95  # of the time until the deadline; the refiners that follow get the rest
cdef double STAGE_WORK = 800  # per separator node: some four times what dividing among threads costs
cdef double FEWEST_STAGES = 3
cdef double MOST_STAGES = 32
# On thousands of tiny blocks, sweeps take most of a cycle's time and gain little over FM. They are left out
# where they would make this many proposals, with fewer than this many separator nodes per block.
cdef double LONG_RUN = 1e6
cdef double SHORT_BORDER = 40


cdef struct RunState:
    double progress  # from 0 to 1
    double temperature
    double began
    bint melting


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

    reach = 8

    cdef double sweeps
    cdef double heat
    cdef bint wanders  # keep the best state after the melt, even if it is worse than the first
    cdef public int64_t allowance  # if set, anneal for this much work instead, and end before the deadline
    cdef RunState run_state
    cdef weight_t best
    cdef node_t turn  # the place in separator.members of the next proposal
    cdef int64_t next_sorting
    cdef Splits splits

    def __init__(self, Workspace workspace not None, double sweeps, double heat, bint wanders=False):
        super().__init__(workspace)
        self.sweeps = sweeps
        self.heat = heat
        self.wanders = wanders
        self.splits = splits_of(workspace)

    cdef int refine(self, Separator separator) except -1 nogil:
        if separator.weight() == 0 or is_overdue(self.workspace):
            return 0
        if self.sweeps * separator.size() > LONG_RUN and separator.size() < SHORT_BORDER * separator.k:
            return 0
        cdef double mean_cost = <double>(separator.weight() % separator.graph.penalty) / separator.size()
        self.run_state = RunState(0, FIRST_TEMPERATURE * mean_cost, now(), self.wanders)
        self.best = separator.weight()
        if self.allowance and self.workspace.threads > 1:
            self._cool_in_stages(separator)
        self._cool(separator, 1)
        separator.rollback()
        return 0

    cdef void _cool(self, Separator separator, double end) noexcept nogil:
        """Go on until the progress has reached `end`."""
        cdef RunState* state = &self.run_state
        cdef double proposals = self.allowance / WORK_PER_PROPOSAL if self.allowance else self.sweeps * separator.size()
        cdef int64_t losses, start = self.workspace.work, batch = <int64_t>min(BATCH, proposals / 100 + 1)
        cdef double rate, begin = state.progress, pace = min(0.15, 2 / sqrt(proposals / batch + 1))
        cdef double first = pow(self.heat, 1 / COOLING_POWER), last = pow(FROZEN, 1 / COOLING_POWER)
        self.turn = 0
        self.next_sorting = start + SORTING_INTERVAL * <int64_t>separator.graph.n
        while state.progress < end and not self.workspace.stopped():
            rate = pow(first + (last - first) * state.progress, COOLING_POWER)
            losses = self._propose(separator, batch, state.temperature)
            state.temperature *= 1 + pace * max(1 - losses / (rate * batch), -3)
            state.temperature = min(state.temperature, HOTTEST * separator.graph.dearest_node)
            if self.allowance:
                self._advance(separator, begin + <double>(self.workspace.work - start) / self.allowance)
            else:
                self._advance(separator, state.progress + batch / proposals)

    cdef void _advance(self, Separator separator, double progress) noexcept nogil:
        """A run with an allowance is at least as far as the part that has passed of the time that there was."""
        cdef RunState* state = &self.run_state
        state.progress = progress
        if self.allowance:
            time = max(TIME_SHARE * (self.workspace.stop.deadline - state.began), 1e-9)
            state.progress = max(progress, (now() - state.began) / time)
        if state.melting and state.progress > MELT:
            state.melting = False
            self.best = separator.weight()
            separator.commit()

    cdef int _cool_in_stages(self, Separator separator) except -1 with gil:
        """Each stage anneals all stretches of a new division, so that no rim stays in place for long."""
        cdef double effort = <double>self.allowance / separator.size()
        cdef int stage, stages = <int>min(max(effort / STAGE_WORK, FEWEST_STAGES), MOST_STAGES)
        cdef Stretches stretches = Stretches(self.workspace)
        cdef int64_t start = self.workspace.work
        cdef Stage done
        if not is_worth_spreading(self.workspace, separator, effort / stages, self.reach):
            return 0
        for stage in range(1, stages + 1):
            if self.workspace.stopped() or separator.weight() == 0:
                break
            with nogil:
                stretches.survey(separator, None)
            build = partial(Stage, self, stage / <double>stages)
            finished = refine_stretches(stretches, separator, effort / stages, self.reach, build)
            if not finished:
                break
            self.run_state.temperature = 0
            for done in finished:
                self.run_state.temperature += done.share * done.annealing.run_state.temperature
            if separator.weight() <= self.best:
                self.best = separator.weight()
                separator.commit()
            spent = <double>(self.workspace.work - start) / self.allowance
            self._advance(separator, max(stage / <double>stages, spent))
        return 0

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
            proposals[kept] = Proposal(v, target, graph.node_costs[v] + <weight_t>(temperature * exponential(bits)))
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
            if graph.dearest_node == 1 and graph.total_cost == graph.n:
                pulled = pulled_nodes(separator, v, proposal.target)
            else:
                pulled = pulled_weight(separator, v, proposal.target)
            if pulled > proposal.allowance:
                return False
        elif hub_pulls_more(separator, v, proposal.target, proposal.allowance, &self.workspace.work):
            return False
        self.workspace.work += 2 * degree + 10
        if not separator.absorb(v, proposal.target):
            return False
        if separator.limits.connected and self.splits.by_pulls(separator, self.workspace):
            undo_absorb(separator, v)
        elif separator.weight() <= self.best:
            self.best = separator.weight()
            separator.commit()
        return separator.weight() > before


@cython.final
cdef class Stage(Refiner):
    """Takes over a run on one stretch, up to a progress. Only the last stage returns to its best state."""

    cdef Annealing annealing
    cdef double end
    cdef double share

    def __init__(self, Annealing whole not None, double end, Workspace workspace not None, double share):
        super().__init__(workspace)
        self.annealing = Annealing(workspace, 0, whole.heat)
        self.annealing.allowance = <int64_t>(share * whole.allowance) + 1
        self.annealing.run_state = whole.run_state
        self.end = end
        self.share = share

    cdef int refine(self, Separator separator) except -1 nogil:
        self.annealing.best = separator.weight()
        self.annealing._cool(separator, self.end)
        if self.end == 1:
            separator.rollback()
        separator.commit()
        return 0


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
            allowance -= separator.graph.node_costs[u]
            if allowance < 0:
                return True
    return False
