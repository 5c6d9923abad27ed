"""k-way search as two-way search on adjoint blocks."""

from kahipy._core.typedefs cimport weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.neighbourhood cimport lies_between

import numpy as np

from kahipy._core.dtypes import NODE


cdef class PairRefiner(Refiner):
    def __init__(self, Workspace workspace not None, int rounds):
        super().__init__(workspace)
        self.rounds = rounds
        self.quotient = Quotient(workspace)
        self.improved_in = np.empty(workspace.blocks, NODE)
        self.pair_order = workspace.pair_order
        self.seeds = workspace.seeds

    cdef int refine(self, Separator separator) except -1 nogil:
        cdef int round
        cdef node_t i
        cdef Pair pair
        cdef weight_t before_round, before
        for i in range(separator.k):
            self.improved_in[i] = -1
        for round in range(self.rounds):
            before_round = separator.weight()
            self.quotient.build(separator)
            self.workspace.rng.permutation(self.pair_order, self.quotient.count)
            for i in range(self.quotient.count):
                pair = self.quotient.pairs[self.pair_order[i]]
                if min(self.improved_in[pair.a], self.improved_in[pair.b]) < round - 1:
                    continue
                if self.workspace.stopped():
                    return 0
                before = separator.weight()
                self._select(separator, pair)
                if self.seed_count:
                    self.improve_pair(separator)
                if separator.weight() < before:
                    self.improved_in[pair.a] = self.improved_in[pair.b] = round
            if separator.weight() == before_round:
                break
        return 0

    cdef void _select(self, Separator separator, Pair pair) noexcept nogil:
        cdef node_t i, v
        self.a, self.b = pair.a, pair.b
        self.seed_count = 0
        for i in range(pair.start, pair.end):
            v = self.quotient.nodes[i]
            if lies_between(separator, v, pair.a, pair.b):
                self.seeds[self.seed_count] = v
                self.seed_count += 1
        self.workspace.rng.shuffle(self.seeds, 0, self.seed_count)

    cdef int improve_pair(self, Separator separator) except -1 nogil:
        with gil:
            raise NotImplementedError
