"""Recursive multilevel bisection of a hypergraph."""

cimport cython
from libc.math cimport ceil, log2, sqrt

from kahipy._core.separator cimport cheaper
from kahipy._core.typedefs cimport NONE
from kahipy._hypergraph.hypergraph cimport copy_labels
from kahipy._refinement.overdue cimport is_overdue

from functools import partial

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE

cdef enum:
    COARSEST_VERTICES = 50

cdef double HEAVIEST_CLUSTER = 4.0 / COARSEST_VERTICES  # of the mass
cdef double LEAST_SHARE = 0.3  # of the blocks, for the smaller side of a split
cdef double LEAST_WORK = 5e5  # for a half that is to have a thread of its own


@cython.final
cdef class Partitioner:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self.coarsener = Coarsener(workspace)
        self.fm = NetFM(workspace, 4, 100)
        self.sides = Limits(2)
        self.place = np.empty(2, BLOCK)
        self.order = np.empty(workspace.blocks, BLOCK)
        self.best_order = np.empty(workspace.blocks, BLOCK)
        self.lean = np.empty(workspace.blocks, NODE)
        self.split_tries = self.growing_tries = 1

    cdef Partitioner new_helper(self, Hypergraph hypergraph, int threads):
        cdef Partitioner helper = Partitioner(
            self.workspace.new_helper(max(hypergraph.n, hypergraph.nets), self.workspace.blocks, threads)
        )
        helper.split_tries, helper.growing_tries = self.split_tries, self.growing_tries
        helper.coarsener.window = self.coarsener.window
        helper.sides.connected = self.sides.connected
        return helper

    cdef int partition(self, Hypergraph hypergraph, Limits limits, Cost* cost) except -1 nogil:
        cdef block_t block, blocks = limits.k
        for block in range(blocks):
            self.order[block] = block
        while blocks > 1 and not hypergraph.has_fixed and limits.target[blocks - 1] == 0:
            blocks -= 1
        self.sides.connected = limits.connected
        self._split(hypergraph, limits, Span(0, blocks))
        cost[0] = self.fm.refine(hypergraph, limits, False)
        return 0

    cdef int _split(self, Hypergraph hypergraph, Limits limits, Span span) except -1 nogil:
        cdef node_t v
        cdef block_t side, left
        cdef Span halves[2]
        cdef double work = self.workspace.work
        if span.count == 1 or hypergraph.n < 2 or self.workspace.stopped():
            for v in range(hypergraph.n):
                hypergraph.labels[v] = hypergraph.fixed[v] if hypergraph.is_fixed(v) else self.order[span.first]
            return 0
        left = self._best_bisection(hypergraph, limits, span)
        halves[0], halves[1] = Span(span.first, left), Span(span.first + left, span.count - left)
        for v in range(hypergraph.n):
            hypergraph.best_sides[v] = self.order[span.first + left * hypergraph.labels[v]]
        if hypergraph.part is None:
            hypergraph.add_relatives()
        work = (self.workspace.work - work) * log2(min(left, span.count - left)) / 2
        if self.workspace.threads > 1 and work >= LEAST_WORK:
            self._fork(hypergraph, limits, halves)
        else:
            for side in range(2):
                if halves[side].count > 1:
                    self._extract_side(hypergraph, side, hypergraph.part)
                    self._split(hypergraph.part, limits, halves[side])
                    return_labels(hypergraph.part, hypergraph)
        copy_labels(hypergraph.best_sides, hypergraph.labels, hypergraph.n)
        return 0

    cdef int _extract_side(self, Hypergraph hypergraph, block_t side, Hypergraph part) except -1 nogil:
        self.place[side], self.place[1 - side] = 0, NONE
        return self.coarsener.extract(hypergraph, self.place, part)

    cdef int _fork(self, Hypergraph hypergraph, Limits limits, Span* halves) except -1 with gil:
        """Split both halves at once. They write to different entries of the order."""
        cdef Partitioner helper
        cdef block_t side
        cdef double threads = self.workspace.threads / <double>(halves[0].count + halves[1].count)
        parts, tasks, helpers = [Hypergraph(), Hypergraph()], [], []
        for side in range(2):
            self._extract_side(hypergraph, side, parts[side])
            helper = self.new_helper(parts[side], max(round(threads * halves[side].count), 1))
            helper.order = self.order
            tasks.append(partial(helper._split_half, parts[side], limits, halves[side]))
            helpers.append(helper.workspace)
        self.workspace.spread(tasks, helpers)
        for part in parts:
            return_labels(part, hypergraph)
        return 0

    def _split_half(self, Hypergraph half not None, Limits limits not None, Span span):
        with nogil:
            self._split(half, limits, span)

    cdef block_t _best_bisection(self, Hypergraph hypergraph, Limits limits, Span span) except -1 nogil:
        """Label the sides, and return how many blocks the first one gets. Rivers seldom cut in half."""
        cdef block_t i, left, best_left = 0, least = max(<block_t>(span.count * LEAST_SHARE + 0.5), 1)
        cdef double score, best_score = 0
        cdef int attempt
        for attempt in range(1 if is_overdue(self.workspace) else self.split_tries):
            left = least + self.workspace.rng.below(span.count - 2 * least + 1)
            if attempt == 0 and span.count > 5:
                left = span.count // 2
            if hypergraph.has_fixed:
                left = self._sort_blocks(hypergraph, limits, span, left)
            self._set_sides(hypergraph.total_weight, limits, span, left)
            self._bisect(hypergraph, 0)
            # In a planar graph, j blocks need a separator in proportion to j - sqrt(j).
            score = self.fm.cost.weight + hypergraph.price * (self.fm.cost.overload + self.fm.cost.shortfall)
            score /= sqrt(left) + sqrt(span.count - left) - sqrt(span.count)
            if attempt == 0 or score < best_score:
                best_left, best_score = left, score
                copy_labels(hypergraph.labels, hypergraph.zones, hypergraph.n)
                for i in range(span.first, span.first + span.count):
                    self.best_order[i] = self.order[i]
        for i in range(span.first, span.first + span.count):
            self.order[i] = self.best_order[i]
        copy_labels(hypergraph.zones, hypergraph.labels, hypergraph.n)
        return best_left

    cdef block_t _sort_blocks(self, Hypergraph hypergraph, Limits limits, Span span, block_t left) except -1 nogil:
        """Order the blocks by the side on which a free bisection finds their fixed vertices.

        Returns how many go left: as near to `left` as the blocks without fixed vertices allow.
        """
        cdef block_t i, block, end = span.first + span.count, lefts = 0, rights = 0
        cdef node_t v
        for i in range(span.first, end):
            self.lean[self.order[i]] = 0
        if span.count > 2:
            self._set_sides(hypergraph.total_weight, limits, span, left)
            hypergraph.has_fixed = False
            self._bisect(hypergraph, 0)
            hypergraph.has_fixed = True
            for v in range(hypergraph.n):
                if hypergraph.is_fixed(v):
                    self.lean[hypergraph.fixed[v]] += 1 - 2 * hypergraph.labels[v]
            self.workspace.other_queue.clear()
            for i in range(span.first, end):
                block = self.order[i]
                self.workspace.other_queue.push(block, self.lean[block])
                lefts += self.lean[block] > 0
                rights += self.lean[block] < 0
            for i in range(span.first, end):
                self.order[i] = self.workspace.other_queue.pop()
            left = min(max(min(max(left, lefts), span.count - rights), 1), span.count - 1)
        for i in range(span.first, end):
            self.lean[self.order[i]] = 1 if i < span.first + left else -1
        return left

    cdef void _set_sides(self, weight_t weight, Limits limits, Span whole, block_t left_blocks) noexcept nogil:
        cdef Span left = Span(whole.first, left_blocks)
        cdef Span right = Span(whole.first + left_blocks, whole.count - left_blocks)
        cdef double capacity[2]
        cdef double minimum[2]
        cdef double share
        cdef block_t block, side
        cdef Span span
        for side in range(2):
            span = right if side else left
            capacity[side] = minimum[side] = 0
            for block in range(span.first, span.first + span.count):
                capacity[side] += limits.target[self.order[block]]
                minimum[side] += limits.minimum[self.order[block]]
            # The separator that is still to be cut from the side needs no room in a block.
            capacity[side] *= 1 + (limits.stretch - 1) * (1 - 1 / sqrt(span.count)) / (1 - 1 / sqrt(limits.k))
        for side in range(2):
            span = right if side else left
            share = weight * capacity[side] / max(capacity[0] + capacity[1], 1e-9)
            self.sides.minimum[side] = <weight_t>min(minimum[side], 0.9 * share if span.count > 1 else weight)
            if span.count == 1:
                self.sides.maximum[side] = limits.maximum[self.order[span.first]]
            else:
                share += max(capacity[side] - share, 0) / sqrt(1 + ceil(log2(span.count)))
                self.sides.maximum[side] = <weight_t>min(ceil(share), weight)

    cdef int _bisect(self, Hypergraph hypergraph, int depth) except -1 nogil:
        cdef weight_t heaviest = <weight_t>(HEAVIEST_CLUSTER * hypergraph.total_mass) + 1
        if hypergraph.n > COARSEST_VERTICES and depth < MAX_DEPTH and self.coarsener.coarsen(hypergraph, heaviest):
            self._bisect(hypergraph.coarser, depth + 1)
            project_labels(hypergraph)
        else:
            self._grow(hypergraph)
        self.fm.refine(hypergraph, self.sides, False)
        return 0

    cdef void _grow(self, Hypergraph hypergraph) noexcept nogil:
        """One side begins as a single vertex, and FM fills it from the overloaded other."""
        cdef node_t v
        cdef block_t side
        cdef Cost cost, best
        cdef int attempt
        for attempt in range(1 if is_overdue(self.workspace) else self.growing_tries):
            side = self.workspace.rng.below(2)
            for v in range(hypergraph.n):
                hypergraph.labels[v] = 1 - side
            hypergraph.labels[self.workspace.rng.below(hypergraph.n)] = side
            if hypergraph.has_fixed:
                self._place_fixed(hypergraph, side)
            cost = self.fm.refine(hypergraph, self.sides, attempt % 3 == 1)
            if attempt == 0 or cheaper(cost, best):
                best = cost
                copy_labels(hypergraph.labels, hypergraph.best_sides, hypergraph.n)
        copy_labels(hypergraph.best_sides, hypergraph.labels, hypergraph.n)

    cdef void _place_fixed(self, Hypergraph hypergraph, block_t growing) noexcept nogil:
        """The growing side begins at its fixed vertices, if it has any."""
        cdef node_t v
        cdef bint has_root = False
        for v in range(hypergraph.n):
            has_root |= hypergraph.is_fixed(v) and (self.lean[hypergraph.fixed[v]] < 0) == growing
        for v in range(hypergraph.n):
            if hypergraph.is_fixed(v):
                hypergraph.labels[v] = self.lean[hypergraph.fixed[v]] < 0
            elif has_root:
                hypergraph.labels[v] = 1 - growing


cdef inline void return_labels(Hypergraph part, Hypergraph whole) noexcept nogil:
    cdef node_t v
    for v in range(part.n):
        whole.best_sides[part.origin[v]] = part.labels[v]
