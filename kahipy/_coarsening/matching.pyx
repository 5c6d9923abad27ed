"""Greedy heavy-edge matching, and two-hop matching where edges alone would stall."""

from libc.stdint cimport uint32_t

from kahipy._coarsening.contraction cimport LEAST_CHUNK
from kahipy._core.csr cimport Csr
from kahipy._core.random cimport Random
from kahipy._core.typedefs cimport NONE, arc_t

from functools import partial

# With more than this share of the nodes unmatched, the graph is star-like. Meshes leave 10 to 20 %.
cdef double STALLED_SHARE = 0.4
# From this multiple of the mean degree on, a node likely belongs in the separator and is shunned as a mate.
cdef double HUB_FACTOR = 2

cdef enum:
    JITTER_BASE = 2560  # plus a random byte: ratings vary by a tenth, which breaks ties


cdef struct MateCriteria:
    weight_t max_weight
    node_t hub_degree
    # The chunk at hand.
    node_t first
    node_t last


cdef class Matching(Clustering):
    cdef int cluster(self, Level level, weight_t max_weight) except -1 nogil:
        cdef node_t pairs = self.match(level, max_weight)
        if level.graph.n - 2 * pairs > STALLED_SHARE * level.graph.n:
            self._match_two_hop(level, max_weight)
        return 0

    cdef node_t match(self, Level level, weight_t max_weight) except -1 nogil:
        """Nodes choose in index order from a random start: as good as a random order, and kinder to the cache."""
        cdef int chunks = self.workspace.shares(level.graph.arcs(), LEAST_CHUNK)
        if chunks > 1:
            return self._match_in_chunks(level, max_weight, chunks)
        cdef node_t i, v, pairs = 0, n = level.graph.n, start = self.workspace.rng.below(n)
        cdef MateCriteria criteria = criteria_for(level.graph, max_weight, 0, n)
        for i in range(n):
            v = start + i if i < n - start else start + i - n
            if self.ring[v] == NONE:
                pairs += pair_up(self, v, best_mate(self, level, level.graph, v, criteria, self.workspace.rng, False))
        return pairs

    cdef node_t _match_in_chunks(self, Level level, weight_t max_weight, int chunks) except -1 with gil:
        """A node whose best mate is in another chunk waits, and chooses when all chunks are done."""
        cdef node_t i, v, first, waiting, pairs = 0, n = level.graph.n
        cdef MateCriteria criteria = criteria_for(level.graph, max_weight, 0, n)
        cdef int chunk
        bounds, tasks = [<arc_t>n * chunk // chunks for chunk in range(chunks + 1)], []
        for chunk in range(chunks):
            rng = Random(self.workspace.rng.bits())
            tasks.append(partial(match_chunk, self, level, max_weight, bounds[chunk], bounds[chunk + 1], rng))
        for first, (found, waiting) in zip(bounds, self.workspace.pool.map(tasks)):
            pairs += found
            with nogil:
                for i in range(first, first + waiting):
                    v = self.workspace.nodes[i]
                    if self.ring[v] == NONE:
                        pairs += pair_up(
                            self, v, best_mate(self, level, level.graph, v, criteria, self.workspace.rng, False)
                        )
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


def match_chunk(
    Matching matching not None,
    Level level not None,
    weight_t max_weight,
    node_t first,
    node_t last,
    Random rng not None,
):
    """Returns the numbers of pairs and of waiting nodes. Those are listed in workspace.nodes[first:]."""
    cdef MateCriteria criteria = criteria_for(level.graph, max_weight, first, last)
    cdef node_t i, v, mate, pairs = 0, waiting = 0, size = last - first, start = rng.below(size)
    with nogil:
        for i in range(size):
            v = first + (start + i if i < size - start else i - (size - start))
            if matching.ring[v] != NONE:
                continue
            mate = best_mate(matching, level, level.graph, v, criteria, rng, True)
            if mate == NONE or first <= mate < last:
                pairs += pair_up(matching, v, mate)
            else:
                matching.workspace.nodes[first + waiting] = v
                waiting += 1
    return pairs, waiting


cdef inline MateCriteria criteria_for(Csr graph, weight_t max_weight, node_t first, node_t last) noexcept nogil:
    return MateCriteria(max_weight, <node_t>(HUB_FACTOR * graph.arcs() / max(graph.n, 1)) + 1, first, last)


cdef inline bint pair_up(Matching matching, node_t v, node_t mate) noexcept nogil:
    if mate == NONE:
        return False
    matching.ring[v] = mate
    matching.ring[mate] = v
    return True


cdef inline node_t best_mate(
    Matching matching, Level level, Csr graph, node_t v, MateCriteria criteria, Random rng, bint in_chunk
) noexcept nogil:
    """The free neighbour with the most edge weight for its node weight, which keeps coarse nodes round.

    From within a chunk, all nodes of other chunks count as free.
    """
    cdef weight_t room = criteria.max_weight - graph.node_weights[v]
    cdef uint32_t salt = <uint32_t>rng.bits() | 1
    cdef node_t u, best = NONE
    cdef arc_t e
    cdef float rating, best_rating = 0
    cdef bint free
    for e in range(graph.xadj[v], graph.xadj[v + 1]):
        u = graph.adjncy[e]
        free = matching.ring[v if in_chunk and not criteria.first <= u < criteria.last else u] == NONE
        free &= (graph.node_weights[u] <= room) & level.may_merge(u, v)
        rating = <float>(graph.edge_weight(e) * free)
        rating *= rating * <float>(JITTER_BASE + <int>(<uint32_t>u * salt >> 24))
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
