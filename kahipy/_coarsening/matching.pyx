"""Greedy heavy-edge matching, and two-hop matching where edges alone would stall."""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from kahipy._coarsening.level cimport Level
from kahipy._core.chunks cimport Chunk, Chunks, add_to, pack
from kahipy._core.csr cimport Csr
from kahipy._core.random cimport scale_down, scramble
from kahipy._core.typedefs cimport NONE, arc_t
from kahipy._core.workspace cimport Body, Workspace

# With more than this share of the nodes unmatched, the graph is star-like. Meshes leave 10 to 20 %.
cdef double STALLED_SHARE = 0.4
# From this multiple of the mean degree on, a node likely belongs in the separator and is shunned as a mate.
cdef double HUB_FACTOR = 2

cdef enum:
    JITTER_BASE = 2560  # plus a random byte: ratings vary by a tenth, which breaks ties


cdef struct Round:
    weight_t max_weight
    node_t hub_degree
    uint64_t seed
    node_t pairs


cdef class Matching(GraphClustering):
    cdef int link(self, GraphLevel level, weight_t max_weight) except -1 nogil:
        cdef node_t pairs = self.match(level, max_weight)
        if level.graph.n - 2 * pairs > STALLED_SHARE * level.graph.n:
            self._match_two_hop(level, max_weight)
        return 0

    cdef node_t match(self, GraphLevel level, weight_t max_weight) except -1 nogil:
        """A node whose best mate is in another chunk waits, and chooses when all chunks are done."""
        cdef Chunks chunks
        cdef node_t hub_degree = <node_t>(HUB_FACTOR * level.size() / max(level.n, 1)) + 1
        cdef Round round = Round(max_weight, hub_degree, self.workspace.rng.bits(), 0)
        level.split_vertices(&chunks)
        self.workspace.loop(&chunks, <Body>match_chunk, self, level, &round)
        self.settle(level, pack(&chunks, &self.listed[0]), &round)
        return round.pairs

    cdef node_t choose(self, Level level, node_t v, void* round, Workspace lane) noexcept nogil:
        if self.states[v] != NONE:
            return NONE
        return best_mate(self, <GraphLevel>level, (<GraphLevel>level).graph, v, (<Round*>round)[0], 0, level.n)

    cdef void join(self, Level level, node_t v, node_t mate, void* round) noexcept nogil:
        if mate != NONE and self.states[v] == NONE:
            if self.states[mate] != NONE:
                mate = self.choose(level, v, round, self.workspace)
            (<Round*>round).pairs += pair_up(self, v, mate)

    cdef void _match_two_hop(self, GraphLevel level, weight_t max_weight) noexcept nogil:
        """Pair unmatched nodes whose heaviest edges lead to the same node, and those without edges."""
        cdef node_t v, hub, waiting, waiting_alone = NONE
        for v in range(level.graph.n):
            self.numbers[v] = NONE
        for v in range(level.graph.n):
            if self.states[v] != NONE or 2 * level.graph.node_weights[v] > max_weight:
                continue
            hub = heaviest_neighbour(level.graph, v)
            waiting = waiting_alone if hub == NONE else self.numbers[hub]
            if waiting != NONE and level.may_merge(v, waiting):
                self.states[v] = waiting
                self.states[waiting] = v
                waiting = NONE
            else:
                waiting = v
            if hub == NONE:
                waiting_alone = waiting
            else:
                self.numbers[hub] = waiting


cdef int64_t match_chunk(Matching matching, GraphLevel level, Chunk chunk, Workspace lane) except -1 nogil:
    """Nodes choose in index order from a random start: as good as a random order, and kinder to the cache."""
    cdef Round round = (<Round*>chunk.data)[0]
    cdef node_t i, v, mate, pairs = 0, waiting = 0, size = chunk.last - chunk.first
    cdef node_t start = <node_t>scale_down(<uint32_t>scramble(round.seed - chunk.index), size)
    for i in range(size):
        v = chunk.first + (start + i if i < size - start else i - (size - start))
        if matching.states[v] != NONE:
            continue
        mate = best_mate(matching, level, level.graph, v, round, chunk.first, size)
        if mate == NONE or chunk.first <= mate < chunk.last:
            pairs += pair_up(matching, v, mate)
        else:
            matching.listed[chunk.first + waiting] = v
            waiting += 1
    add_to(&(<Round*>chunk.data).pairs, pairs, chunk.is_shared)
    return waiting


cdef inline bint pair_up(Matching matching, node_t v, node_t mate) noexcept nogil:
    if mate == NONE:
        return False
    matching.states[v] = mate
    matching.states[mate] = v
    return True


cdef inline node_t best_mate(
    Matching matching, GraphLevel level, Csr graph, node_t v, Round round, node_t first, uint32_t size
) noexcept nogil:
    """The free neighbour with the most edge weight for its node weight, which keeps coarse nodes round.

    All nodes outside the chunk count as free.
    """
    cdef weight_t room = round.max_weight - graph.node_weights[v]
    cdef uint32_t salt = <uint32_t>scramble(round.seed + v) | 1
    cdef node_t u, best = NONE
    cdef arc_t e
    cdef float rating, best_rating = 0
    cdef bint free
    for e in range(graph.xadj[v], graph.xadj[v + 1]):
        u = graph.adjncy[e]
        free = matching.states[u if <uint32_t>(u - first) < size else v] == NONE
        free &= (graph.node_weights[u] <= room) & level.may_merge(u, v)
        rating = <float>(graph.edge_weight(e) * free)
        rating *= rating * <float>(JITTER_BASE + <int>(<uint32_t>u * salt >> 24))
        rating /= <float>max(graph.node_weights[u], 1) * <float>max(graph.degree(u), round.hub_degree)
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
