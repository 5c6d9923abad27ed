"""Flow-based search: replace the separator of two blocks by a balanced minimum cut near it."""

cimport cython
from libc.stdint cimport int64_t

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport NONE, block_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.flow.cuts cimport Cuts
from kahipy._refinement.flow.region cimport Region
from kahipy._refinement.pairwise cimport PairRefiner
from kahipy._refinement.splits cimport Splits, splits_of

cdef enum Outcome:
    SETTLED  # a cut was applied, or no lighter one exists
    UNBALANCED

cdef enum:
    HALVINGS = 6  # of an oversized region, before the one whose cuts are all balanced
    WORK_PER_ARC = 400  # ends the rare flow that would take quadratic time

# A region leaves this share of each block outside, to anchor the terminal.
cdef double ANCHOR = 0.2
cdef double TAIL = 0.5  # see PairRefiner; the published search, which does not pierce, visits every pair


@cython.final
cdef class FlowSearch(PairRefiner):
    """Regions exceed the safe size by `oversize` times the block limit, and by at most `layers` times the cut.

    A flow through few nodes is cheap, so its region may also take `thin_span` blocks divided by their number.
    An unbalanced cut is pierced up to `piercings` times; without piercings the region shrinks instead.
    """

    cdef double oversize
    cdef double layers
    cdef int piercings
    cdef double thin_span
    cdef Region region
    cdef Cuts cuts
    cdef Splits splits

    def __init__(
        self,
        Workspace workspace not None,
        int rounds,
        double oversize,
        double layers,
        int piercings,
        double thin_span=0,
    ):
        super().__init__(workspace, rounds, TAIL if piercings else 0)
        self.oversize = oversize
        self.layers = layers
        self.piercings = piercings
        self.thin_span = thin_span
        self.region = Region(workspace, frugal=piercings > 0)
        self.cuts = Cuts(self.region)
        self.splits = splits_of(workspace)

    cdef int improve_pair(self, Separator separator) except -1 nogil:
        cdef int attempt
        cdef int outcome
        for attempt in range(HALVINGS + 1):
            self._build_region(separator, 1.0 / (1 << attempt) if attempt < HALVINGS else 0)
            if self.region.count == 0:
                break
            outcome = self._cut(separator)
            self.workspace.work += self.region.network.work
            if outcome == SETTLED or self.piercings or self.workspace.stopped():
                break
        return self.region.network.close()

    cdef int _build_region(self, Separator separator, double scale) except -1 nogil:
        cdef int side
        cdef block_t block, other
        cdef double safe, extra, most, nodes
        self.region.begin(separator, self.a, self.b, self.seeds, self.seed_count)
        nodes = max(self.region.cut_nodes, 1)
        for side in range(2):
            block, other = self.region.blocks[side], self.region.blocks[1 - side]
            # At worst the other block gains the cut and all that the region takes from this one.
            safe = max(min(separator.room(other) - self.region.cut_weight, separator.surplus(block)), 0)
            most = max(self.layers * self.region.cut_weight, self.thin_span * separator.weights[block] / nodes)
            safe = min(safe, most)
            extra = scale * min(self.oversize * separator.limits.maximum[other], most)
            self.region.grow(separator, side, <weight_t>min(safe + extra, (1 - ANCHOR) * separator.weights[block]))
        return self.region.build_network(separator)

    cdef int _cut(self, Separator separator) except -1 nogil:
        cdef int side
        cdef weight_t gap, node_weight = self.region.cut // self.region.cut_nodes + 1 if self.region.cut else 1
        cdef int64_t work_limit = WORK_PER_ARC * self.region.arcs
        self.cuts.begin()
        for _ in range(self.piercings + 1):
            if not self.region.network.maximise(self.region.cut, work_limit):
                return SETTLED
            self.cuts.find(separator)
            side = self._balance(separator)
            if side == NONE:
                return SETTLED
            gap = self.region.cut - self.region.network.flow
            if gap == 0 or self.workspace.poll():
                return SETTLED
            if not self.piercings or not self.cuts.pierce(side, 1 + 3 * gap // (2 * node_weight)):
                break
        return UNBALANCED

    cdef int _balance(self, Separator separator) noexcept nogil:
        """Apply a balanced minimum cut and return NONE, or return the side that is too light for one."""
        cdef int side, needy
        while True:
            needy = self._lack(separator, 1) > self._lack(separator, 0)
            for side in range(2):
                if self._lack(separator, side ^ needy) <= 0 and self._fits(separator, side ^ needy):
                    self.cuts.apply(separator, side ^ needy)
                    if separator.limits.connected and self.splits.by_changes(separator, self.workspace):
                        separator.rollback()
                    separator.commit()
                    return NONE
            if not self.cuts.widen(separator, needy):
                return needy

    cdef weight_t _lack(self, Separator separator, int side) noexcept nogil:
        """What a side must gain to reach its minimum and to leave the other within its maximum."""
        cdef weight_t rest = self.cuts.beyond(separator, side)
        return max(
            floor_of(separator, self.region.blocks[side]) - self.cuts.weight[side],
            rest - ceiling_of(separator, self.region.blocks[1 - side]),
        )

    cdef bint _fits(self, Separator separator, int side) noexcept nogil:
        cdef weight_t rest = self.cuts.beyond(separator, side)
        return (
            self.cuts.weight[side] <= ceiling_of(separator, self.region.blocks[side])
            and rest >= floor_of(separator, self.region.blocks[1 - side])
        )


# A block that is already beyond a limit may stay as it is.
cdef inline weight_t floor_of(Separator separator, block_t block) noexcept nogil:
    return min(separator.limits.minimum[block], separator.weights[block])


cdef inline weight_t ceiling_of(Separator separator, block_t block) noexcept nogil:
    return max(separator.limits.maximum[block], separator.weights[block])
