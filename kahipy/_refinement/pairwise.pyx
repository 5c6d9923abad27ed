"""k-way search as two-way search on adjoint blocks."""

from libc.stdint cimport int64_t

from kahipy._core.chunks cimport Chunk
from kahipy._core.typedefs cimport NONE, weight_t
from kahipy._core.workspace cimport Body, Workspace
from kahipy._refinement.districts cimport MOST_DISTRICTS
from kahipy._refinement.neighbourhood cimport lies_between
from kahipy._refinement.quotient cimport Pair

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._core.memory import room_for

cdef enum:
    LEAST_BLOCKS = 8  # for pairs to be improved at once; a group that is solved again has fewer


cdef class PairRefiner(Refiner):
    def __init__(self, Workspace workspace not None, int rounds, double tail=0):
        super().__init__(workspace)
        self.rounds, self.tail = rounds, tail
        self.quotient = Quotient(workspace)
        self.division = workspace.kernel(Division)
        self.improved_in = np.empty(workspace.blocks, NODE)
        self.pair_order = room_for(workspace.capacity, NODE)
        self.seeds = workspace.seeds

    cdef int refine(self, Separator separator) except -1 nogil:
        cdef int round
        cdef node_t i, count, widest
        cdef node_t* nodes
        cdef Pair pair
        cdef weight_t before
        for i in range(separator.k):
            self.improved_in[i] = -1
        for round in range(self.rounds):
            self.round, before = round, separator.weight()
            self.quotient.build(separator)
            self.workspace.rng.permutation(self.pair_order, self.quotient.count)
            i = widest = 0
            while self.quotient.count - i > self.tail * widest and not self.workspace.stopped():
                pair = self.quotient.pairs[self.pair_order[i]]
                if separator.k >= LEAST_BLOCKS:
                    i = self._improve_disjoint_pairs(separator, i)
                    widest = max(widest, self.division.count)
                    continue
                nodes, count = &self.quotient.nodes[pair.start], pair.end - pair.start
                if is_in_play(self, pair) and self._improve(separator, pair.a, pair.b, nodes, count):
                    self.improved_in[pair.a] = self.improved_in[pair.b] = self.round
                i += 1
            if separator.weight() == before:
                break
        return self.division.close()

    cdef node_t _improve_disjoint_pairs(self, Separator separator, node_t first) except -1 nogil:
        """Take some of the pairs from pair_order[first] on. Returns where the others now begin."""
        cdef node_t i, j, count = 0
        cdef Pair pair
        self.division.districts.clear(separator.k)
        for i in range(first, min(self.quotient.count, first + 16 * MOST_DISTRICTS)):
            pair = self.quotient.pairs[self.pair_order[i]]
            if is_in_play(self, pair):
                if max(self.division.districts.of_block[pair.a], self.division.districts.of_block[pair.b]) != NONE:
                    continue
                if self.division.districts.count == MOST_DISTRICTS:
                    break
                self.division.districts.add_pair(pair.a, pair.b)
                for j in range(pair.start, pair.end):
                    self.workspace.nodes[count] = self.quotient.nodes[j]
                    count += 1
            self.pair_order[i] = self.pair_order[first]
            first += 1
        self.division.divide(separator, &self.workspace.nodes[0], count)
        self.division.work(separator, <Body>improve_district, self, NULL)
        return first

    cdef int _improve(self, Separator separator, block_t a, block_t b, node_t* nodes, node_t count) except -1 nogil:
        cdef node_t i
        cdef weight_t before = separator.weight()
        self.a, self.b, self.seed_count = a, b, 0
        for i in range(count):
            self.seeds[self.seed_count] = nodes[i]
            self.seed_count += lies_between(separator, nodes[i], a, b)
        self.workspace.rng.shuffle(self.seeds, 0, self.seed_count)
        if self.seed_count:
            self.improve_pair(separator)
        return separator.weight() < before

    cdef int improve_pair(self, Separator separator) except -1 nogil:
        with gil:
            raise NotImplementedError


cdef inline bint is_in_play(PairRefiner refiner, Pair pair) noexcept nogil:
    return min(refiner.improved_in[pair.a], refiner.improved_in[pair.b]) >= refiner.round - 1


cdef int64_t improve_district(PairRefiner refiner, Separator part, Chunk task, Workspace lane) except -1 with gil:
    cdef PairRefiner own = <PairRefiner>refiner.on(lane)
    cdef block_t* pair = &refiner.division.districts.blocks[2 * task.index]
    with nogil:
        if own._improve(part, pair[0], pair[1], &part.members[0], part.size()):
            refiner.improved_in[pair[0]] = refiner.improved_in[pair[1]] = refiner.round
    return 0
