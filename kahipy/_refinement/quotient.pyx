"""The quotient graph of a separator."""

cimport cython

from kahipy._core.typedefs cimport NONE
from kahipy._refinement.neighbourhood cimport Touched, touched_blocks

import numpy as np

from kahipy._core.dtypes import NODE

PAIR = np.dtype([(name, NODE) for name in ("a", "b", "start", "end")])

cdef enum:
    MEMBER, B, NEXT


@cython.final
cdef class Quotient:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self.first_row = np.empty(workspace.blocks, NODE)
        self.pair_with = np.empty(workspace.blocks, NODE)
        self.nodes = np.empty(0, NODE)

    def edges(self, Separator separator not None):
        """The separator nodes of each pair of adjoint blocks."""
        self.build(separator)
        pairs = [self.pairs[i] for i in range(self.count)]
        return {(pair["a"], pair["b"]): list(self.nodes[pair["start"] : pair["end"]]) for pair in pairs}

    cdef int _allocate(self, node_t capacity) except -1 with gil:
        self.pairs = np.empty(capacity, PAIR)
        self.nodes = np.empty(capacity, NODE)
        self.found = np.empty((capacity, 3), NODE)
        return 0

    cdef int build(self, Separator separator) except -1 nogil:
        cdef node_t i, v
        cdef block_t a
        cdef Touched touched
        if separator.size() > self.nodes.shape[0]:
            self._allocate(2 * separator.size())
        for a in range(separator.k):
            self.first_row[a] = NONE
        for i in range(separator.size()):
            v = separator.members[i]
            self.workspace.work += separator.graph.degree(v) + 10
            touched = touched_blocks(separator, v)
            if touched.count == 2:
                a = min(touched.first, touched.second)
                self.found[i, MEMBER] = v
                self.found[i, B] = max(touched.first, touched.second)
                self.found[i, NEXT] = self.first_row[a]
                self.first_row[a] = i
        self.count = 0
        for a in range(separator.k):
            self._group(a)
        return 0

    cdef void _group(self, block_t a) noexcept nogil:
        """Append the pairs whose lower block is a: count their nodes, then place them."""
        cdef node_t p, size, first_pair = self.count, row = self.first_row[a]
        cdef node_t start = self.pairs[self.count - 1].end if self.count else 0
        cdef block_t b
        self.workspace.block_marks.clear()
        while row != NONE:
            b = self.found[row, B]
            if self.workspace.block_marks.add(b):
                self.pair_with[b] = self.count
                self.pairs[self.count] = Pair(a, b, 0, 0)
                self.count += 1
            self.pairs[self.pair_with[b]].end += 1
            row = self.found[row, NEXT]
        for p in range(first_pair, self.count):
            size = self.pairs[p].end
            self.pairs[p].start = start
            self.pairs[p].end = start
            start += size
        row = self.first_row[a]
        while row != NONE:
            p = self.pair_with[self.found[row, B]]
            self.nodes[self.pairs[p].end] = self.found[row, MEMBER]
            self.pairs[p].end += 1
            row = self.found[row, NEXT]
