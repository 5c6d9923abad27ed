"""Greedy heavy-edge matching, and two-hop matching where edges alone would stall."""

from libc.stdint cimport uint32_t

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport NONE, arc_t

# With more than this share of the nodes unmatched, the graph is star-like. Meshes leave 10 to 20 %.
cdef double STALLED_SHARE = 0.4
# From this multiple of the mean degree on, a node likely belongs in the separator and is shunned as a mate.
cdef double HUB_FACTOR = 2

cdef enum:
    JITTER_BASE = 2560  # plus a random byte: ratings vary by a tenth, which breaks ties


cdef struct MateCriteria:
    weight_t room
    node_t hub_degree
    uint32_t salt


cdef class Matching(Clustering):
    cdef int cluster(self, Level level, weight_t max_weight) except -1 nogil:
        cdef node_t pairs = self.match(level, max_weight)
        if level.graph.n - 2 * pairs > STALLED_SHARE * level.graph.n:
            self._match_two_hop(level, max_weight)
        return 0

    cdef node_t match(self, Level level, weight_t max_weight) except -1 nogil:
        """Nodes choose in index order from a random start: as good as a random order, and kinder to the cache."""
        cdef node_t i, v, mate, pairs = 0, n = level.graph.n, start = self.workspace.rng.below(n)
        cdef MateCriteria criteria
        criteria.hub_degree = <node_t>(HUB_FACTOR * level.graph.arcs() / max(n, 1)) + 1
        for i in range(n):
            v = start + i if i < n - start else start + i - n
            if self.ring[v] != NONE:
                continue
            criteria.room = max_weight - level.graph.node_weights[v]
            criteria.salt = <uint32_t>self.workspace.rng.bits() | 1
            mate = best_mate(self, level, level.graph, v, criteria)
            if mate != NONE:
                self.ring[v] = mate
                self.ring[mate] = v
                pairs += 1
        return pairs

    cdef void _match_two_hop(self, Level level, weight_t max_weight) noexcept nogil:
        """Pair unmatched nodes whose heaviest edges lead to the same node, and those without edges."""
        cdef node_t v, hub, waiting, waiting_alone = NONE
        for v in range(level.graph.n):
            self.workspace.local_ids[v] = NONE
        for v in range(level.graph.n):
            if self.ring[v] != NONE or 2 * level.graph.node_weights[v] > max_weight:
                continue
            hub = heaviest_neighbour(level.graph, v)
            waiting = waiting_alone if hub == NONE else self.workspace.local_ids[hub]
            if waiting != NONE and level.may_merge(v, waiting):
                self.ring[v] = waiting
                self.ring[waiting] = v
                waiting = NONE
            else:
                waiting = v
            if hub == NONE:
                waiting_alone = waiting
            else:
                self.workspace.local_ids[hub] = waiting


cdef inline node_t best_mate(Matching matching, Level level, Csr graph, node_t v, MateCriteria criteria) noexcept nogil:
    """The free neighbour with the most edge weight for its node weight, which keeps coarse nodes round."""
    cdef node_t u, best = NONE
    cdef arc_t e
    cdef float rating, best_rating = 0
    cdef bint free
    for e in range(graph.xadj[v], graph.xadj[v + 1]):
        u = graph.adjncy[e]
        free = (matching.ring[u] == NONE) & (graph.node_weights[u] <= criteria.room) & level.may_merge(u, v)
        rating = <float>(graph.edge_weight(e) * free)
        rating *= rating * <float>(JITTER_BASE + <int>(<uint32_t>u * criteria.salt >> 24))
        rating /= <float>max(graph.node_weights[u], 1) * <float>max(graph.degree(u), criteria.hub_degree)
        best = u if rating > best_rating else best
        best_rating = max(rating, best_rating)
    return best


cdef inline node_t heaviest_neighbour(Csr graph, node_t v) noexcept nogil:
    cdef arc_t e, best = graph.xadj[v]
    if graph.degree(v) == 0:
        return NONE
    for e in range(best + 1, graph.xadj[v + 1]):
        if graph.edge_weight(e) > graph.edge_weight(best):
            best = e
    return graph.adjncy[best]
