"""The Global Path Algorithm: grow paths and even cycles from the best edges, then match each optimally."""

cimport cython
from libc.math cimport frexp
from libc.stdint cimport int64_t, uint8_t

from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._coarsening.matching cimport Matching
from kahipy._coarsening.ratings cimport RATINGS, Rating, rate
from kahipy._core.typedefs cimport NONE, arc_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace

import numpy as np

from kahipy._core.dtypes import NODE

cdef enum:
    # Edges are sorted by counting, on 64 steps per power of two; ratings lie in 2**-31..2**31.
    STEPS = 64
    RANKS = 64 * STEPS


@cython.final
cdef class GlobalPaths(Matching):
    cdef public int rating
    # The eligible edges, and their order by falling rating.
    cdef node_t[:, ::1] ends
    cdef float[::1] ratings
    cdef node_t[::1] shuffled
    cdef node_t[::1] order
    cdef int64_t[::1] rank_start
    # links[v] holds v's up to two path edges. For a path's end, far_end is the other end and
    # odd says whether the path has an odd number of edges.
    cdef node_t[:, ::1] links
    cdef node_t[::1] far_end
    cdef uint8_t[::1] odd
    # The edges of one path in order, and the table of the dynamic programme.
    cdef node_t[::1] path
    cdef double[::1] best

    def __init__(self, Workspace workspace not None):
        super().__init__(workspace)
        self.rank_start = np.empty(RANKS + 1, np.int64)
        self.links = np.empty((workspace.capacity, 2), NODE)
        self.far_end = np.empty(workspace.capacity, NODE)
        self.odd = np.empty(workspace.capacity, np.uint8)
        self.path = np.empty(workspace.capacity, NODE)
        self.best = np.empty(workspace.capacity + 2)
        self._allocate(0)

    cdef void begin_cycle(self) noexcept nogil:
        self.rating = self.workspace.rng.below(RATINGS)

    cdef int _allocate(self, arc_t edges) except -1 with gil:
        self.ends = np.empty((edges, 2), NODE)
        self.ratings = np.empty(edges, np.float32)
        self.shuffled = np.empty(edges, NODE)
        self.order = np.empty(edges, NODE)
        return 0

    cdef node_t match(self, GraphLevel level, weight_t max_weight) except -1 nogil:
        cdef node_t v, edges, pairs = 0
        if level.graph.arcs() // 2 > self.order.shape[0]:
            self._allocate(level.graph.arcs() // 2)
        edges = self._rate_edges(level, max_weight)
        self._sort_edges(edges)
        self._grow_paths(level.graph.n, edges)
        for v in range(level.graph.n):
            if self.links[v, 0] != NONE and self.links[v, 1] == NONE:
                pairs += self._match_path(0, self._walk(v))
        for v in range(level.graph.n):
            if self.links[v, 0] != NONE:
                pairs += self._match_cycle(self._walk(v))
        for v in range(edges):
            pairs += self._take(self.order[v])
        self.workspace.work += 6 * level.graph.arcs()
        return pairs

    cdef node_t _rate_edges(self, GraphLevel level, weight_t max_weight) noexcept nogil:
        cdef node_t v, u, edges = 0
        cdef arc_t e
        for v in range(level.graph.n):
            for e in range(level.graph.xadj[v], level.graph.xadj[v + 1]):
                u = level.graph.adjncy[e]
                if u < v or not level.may_merge(u, v):
                    continue
                if level.graph.node_weights[u] + level.graph.node_weights[v] <= max_weight:
                    self.ends[edges, 0] = v
                    self.ends[edges, 1] = u
                    self.ratings[edges] = rate(
                        <Rating>self.rating,
                        level.graph.edge_weight(e),
                        level.graph.degree(u),
                        level.graph.degree(v),
                    )
                    edges += 1
        return edges

    cdef void _sort_edges(self, node_t edges) noexcept nogil:
        """Sort by falling rating, with ties in random order."""
        cdef node_t i, rank
        self.workspace.rng.permutation(self.shuffled, edges)
        for rank in range(RANKS + 1):
            self.rank_start[rank] = 0
        for i in range(edges):
            self.rank_start[rank_of(self.ratings[i]) + 1] += 1
        for rank in range(RANKS):
            self.rank_start[rank + 1] += self.rank_start[rank]
        for i in range(edges):
            rank = rank_of(self.ratings[self.shuffled[i]])
            self.order[self.rank_start[rank]] = self.shuffled[i]
            self.rank_start[rank] += 1

    cdef void _grow_paths(self, node_t n, node_t edges) noexcept nogil:
        cdef node_t i, edge, u, v, far_u, far_v
        for v in range(n):
            self.links[v, 0] = self.links[v, 1] = NONE
            self.far_end[v] = v
            self.odd[v] = False
        for i in range(edges):
            edge = self.order[i]
            u, v = self.ends[edge, 0], self.ends[edge, 1]
            if self.links[u, 1] != NONE or self.links[v, 1] != NONE:
                continue
            far_u, far_v = self.far_end[u], self.far_end[v]
            if far_u == v and not self.odd[u]:
                continue  # it would close an odd cycle
            self.links[u, <int>(self.links[u, 0] != NONE)] = edge
            self.links[v, <int>(self.links[v, 0] != NONE)] = edge
            self.odd[far_u] = self.odd[u] == self.odd[v]
            self.odd[far_v] = self.odd[far_u]
            self.far_end[far_u], self.far_end[far_v] = far_v, far_u

    cdef node_t _walk(self, node_t v) noexcept nogil:
        """List the path or cycle from v, unlink it, and return its number of edges."""
        cdef node_t length = 0, edge = self.links[v, 0]
        self.links[v, 0] = self.links[v, 1] = NONE
        while edge != NONE:
            self.path[length] = edge
            length += 1
            v = self.ends[edge, 0] + self.ends[edge, 1] - v
            edge = self.links[v, 1] if self.links[v, 0] == edge else self.links[v, 0]
            self.links[v, 0] = self.links[v, 1] = NONE
        return length

    cdef double _tabulate(self, node_t start, node_t end) noexcept nogil:
        """The best matching of path[start:end]; best[i + 2] is that of path[start:i + 1]."""
        cdef node_t i
        self.best[start] = self.best[start + 1] = 0
        for i in range(start, end):
            self.best[i + 2] = max(self.best[i + 1], self.best[i] + self.ratings[self.path[i]])
        return self.best[end + 1]

    cdef node_t _match_path(self, node_t start, node_t end) noexcept nogil:
        cdef node_t i = end - 1, pairs = 0
        self._tabulate(start, end)
        while i >= start:
            if self.best[i + 2] > self.best[i + 1]:
                pairs += self._take(self.path[i])
                i -= 1
            i -= 1
        return pairs

    cdef node_t _match_cycle(self, node_t length) noexcept nogil:
        # The first and the last edge meet, so a matching omits one of them.
        if self._tabulate(0, length - 1) >= self._tabulate(1, length):
            return self._match_path(0, length - 1)
        return self._match_path(1, length)

    cdef bint _take(self, node_t edge) noexcept nogil:
        cdef node_t u = self.ends[edge, 0], v = self.ends[edge, 1]
        if self.states[u] != NONE or self.states[v] != NONE:
            return False
        self.states[u], self.states[v] = v, u
        return True


cdef inline node_t rank_of(float rating) noexcept nogil:
    cdef int exponent
    cdef double mantissa = frexp(rating, &exponent)
    return RANKS - 1 - ((exponent + 31) * STEPS + <int>((2 * mantissa - 1) * STEPS))
