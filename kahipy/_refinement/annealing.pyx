"""Simulated annealing on direct k-way moves."""

cimport cython
from libc.math cimport log, pow, sqrt
from libc.stdint cimport INT64_MAX, int64_t, uint64_t

from kahipy._core.chunks cimport Chunk
from kahipy._core.csr cimport Csr
from kahipy._core.random cimport scale_down
from kahipy._core.separator cimport Separator
from kahipy._core.stop cimport now
from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Body, Workspace
from kahipy._refinement.districts cimport MOST_DISTRICTS
from kahipy._refinement.division cimport Division
from kahipy._refinement.neighbourhood cimport pulled_weight
from kahipy._refinement.overdue cimport is_overdue
from kahipy._refinement.refiner cimport Refiner
from kahipy._refinement.splits cimport Splits, splits_of, undo_absorb

cdef enum:
    BATCH = 1024  # proposals at one temperature
    DRAWN = 64  # proposals that are drawn together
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
cdef double STAGE_SWEEPS = 8  # before districts are drawn anew
cdef double MOST_STAGES = 48
# On thousands of tiny blocks, sweeps take most of a cycle's time and gain little over FM. They are left out
# where they would make this many proposals, with fewer than this many separator nodes per block.
cdef double LONG_RUN = 1e6
cdef double SHORT_BORDER = 40


cdef struct Run:
    double proposals  # from progress 0 to 1
    double allowance  # if not 0, that much work takes their place
    double heat
    double progress
    double end
    double temperature
    double began
    bint is_melting
    weight_t best  # NONE: no state is committed
    node_t turn  # the place in separator.members of the next proposal
    int64_t next_sorting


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

    cdef double sweeps  # an allowance takes their place, and then the run also ends before the deadline
    cdef double heat
    cdef bint wanders  # keep the best state after the melt, even if it is worse than the first
    cdef Splits splits
    cdef Division division

    def __init__(self, Workspace workspace not None, double sweeps, double heat, bint wanders=False):
        super().__init__(workspace)
        self.sweeps = sweeps
        self.heat = heat
        self.wanders = wanders
        self.splits = splits_of(workspace)
        self.division = workspace.kernel(Division)

    cdef int refine(self, Separator separator) except -1 nogil:
        cdef Run run
        if separator.weight() == 0 or is_overdue(self.workspace):
            return 0
        if self.sweeps * separator.size() > LONG_RUN and separator.size() < SHORT_BORDER * separator.k:
            return 0
        run.proposals = self.allowance / WORK_PER_PROPOSAL if self.allowance else self.sweeps * separator.size()
        run.allowance, run.heat, run.progress, run.end = self.allowance, self.heat, 0, 1
        run.temperature = FIRST_TEMPERATURE * (separator.weight() % separator.graph.penalty) / separator.size()
        run.began, run.is_melting, run.best = now(), self.wanders, separator.weight()
        run.next_sorting = self.workspace.work + SORTING_INTERVAL * <int64_t>separator.graph.n
        self._cool_in_districts(separator, &run)
        self._cool(separator, &run)
        separator.rollback()
        return 0

    cdef void _cool(self, Separator separator, Run* run) noexcept nogil:
        cdef int64_t losses, start = self.workspace.work, batch = <int64_t>min(BATCH, run.proposals / 100 + 1)
        cdef double rate, begin = run.progress, pace = min(0.15, 2 / sqrt(run.proposals / batch + 1))
        cdef double first = pow(run.heat, 1 / COOLING_POWER), last = pow(FROZEN, 1 / COOLING_POWER)
        run.turn = 0
        while run.progress < run.end and not self.workspace.stopped():
            rate = pow(first + (last - first) * run.progress, COOLING_POWER)
            losses = self._propose(separator, run, batch)
            run.temperature *= 1 + pace * max(1 - losses / (rate * batch), -3)
            run.temperature = min(run.temperature, HOTTEST * separator.graph.dearest_node)
            if run.allowance:
                self._advance(separator, run, begin + (self.workspace.work - start) / run.allowance)
            else:
                self._advance(separator, run, run.progress + batch / run.proposals)

    cdef void _advance(self, Separator separator, Run* run, double progress) noexcept nogil:
        """A run with an allowance is at least as far as the part that has passed of the time that there was."""
        run.progress = progress
        if run.allowance:
            time = max(TIME_SHARE * (self.workspace.stop.deadline - run.began), 1e-9)
            run.progress = max(progress, (now() - run.began) / time)
        if run.is_melting and run.progress > MELT:
            run.is_melting, run.best = False, separator.weight()
            separator.commit()

    cdef int _cool_in_districts(self, Separator separator, Run* run) except -1 nogil:
        """Go on in stages for as long as the separator divides. Each has new districts, so no border stays still."""
        cdef Run runs[MOST_DISTRICTS]
        cdef double share, stages = min(run.proposals / separator.size() / STAGE_SWEEPS, MOST_STAGES)
        cdef node_t covered
        cdef int i
        cdef double work = run.allowance or self.sweeps * (WORK_PER_PROPOSAL * separator.size() + separator.arcs() / 4)
        self.division.open(separator, <int64_t>(work / stages) if stages >= 3 else 0)
        while run.progress < 1 and not self.workspace.stopped():
            if (covered := self.division.draw(separator)) == 0:
                break
            for i in range(self.division.count):
                share = (self.division.members(i) + 1e-9) / covered
                runs[i] = run[0]
                runs[i].proposals, runs[i].allowance = share * run.proposals, share * run.allowance
                runs[i].end = min(run.progress + 1 / stages, 1)
                runs[i].is_melting, runs[i].best, runs[i].next_sorting = False, NONE, INT64_MAX
            self.division.work(separator, <Body>cool_district, self, runs)
            run.temperature = 0
            for i in range(self.division.count):
                run.temperature += runs[i].temperature * runs[i].proposals / run.proposals
            if separator.weight() <= run.best:
                run.best = separator.weight()
                separator.commit()
            self._advance(separator, run, runs[0].end)
        return self.division.close()

    cdef int64_t _propose(self, Separator separator, Run* run, int64_t count) noexcept nogil:
        """Make proposals for the next separator nodes in turn, and count those that are accepted at a loss."""
        cdef Proposal proposals[DRAWN]
        cdef int i, drawn
        cdef int64_t losses = 0
        self.workspace.work += 6 * count
        while count > 0 and separator.size():
            if run.turn >= separator.size():
                run.turn = 0
                self._sort(separator, run)
            drawn = <int>min(count, DRAWN, separator.size() - run.turn, separator.size() // 4 + 1)
            for i in range(self._draw(separator, separator.graph, run, proposals, drawn)):
                losses += self._try(separator, separator.graph, run, proposals[i])
            run.turn += drawn
            count -= drawn
        return losses

    cdef void _sort(self, Separator separator, Run* run) noexcept nogil:
        """Now and then, put the separator nodes back into the order in which they lie in memory."""
        cdef node_t v, place = 0
        if self.workspace.work < run.next_sorting:
            return
        run.next_sorting = self.workspace.work + SORTING_INTERVAL * <int64_t>separator.graph.n
        for v in range(separator.graph.n):
            if separator.labels[v] == separator.k:
                separator.members[place] = v
                separator.slot[v] = place
                place += 1

    cdef inline int _draw(
        self, Separator separator, Csr graph, Run* run, Proposal* proposals, int count
    ) noexcept nogil:
        """List the proposals whose target has room. Without branches, their cache misses overlap."""
        cdef uint64_t bits
        cdef node_t i, v
        cdef block_t target, k = separator.k
        cdef int kept = 0
        cdef double temperature = run.temperature
        for i in range(run.turn, run.turn + count):
            v = separator.members[i]
            if graph.degree(v) == 0:
                continue
            bits = self.workspace.rng.bits()
            target = separator.labels[graph.adjncy[graph.xadj[v] + scale_down(bits >> 32, graph.degree(v))]]
            proposals[kept] = Proposal(v, target, graph.node_costs[v] + <weight_t>(temperature * exponential(bits)))
            kept += (target != k) & (graph.node_weights[v] <= separator.room(min(target, k - 1)))
        return kept

    cdef inline bint _try(self, Separator separator, Csr graph, Run* run, Proposal proposal) noexcept nogil:
        """Make the move if it is cheap enough, and say whether it was made at a loss."""
        cdef node_t v = proposal.node, degree = graph.degree(v)
        cdef weight_t pulled, before = separator.weight()
        if (separator.labels[v] != separator.k) | (graph.node_weights[v] > separator.room(proposal.target)):
            return False  # an earlier move of the draw came in between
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
        elif separator.weight() <= run.best:
            run.best = separator.weight()
            separator.commit()
        return separator.weight() > before


cdef int64_t cool_district(Annealing annealing, Separator district, Chunk task, Workspace lane) except -1 with gil:
    cdef Annealing own = <Annealing>annealing.on(lane)
    with nogil:
        own._cool(district, <Run*>task.data + task.index)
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
