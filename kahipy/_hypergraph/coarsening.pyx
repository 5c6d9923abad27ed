"""Choosing the clusters of a hypergraph."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from kahipy._coarsening.clustering cimport Clustering
from kahipy._coarsening.level cimport Level
from kahipy._core.chunks cimport Chunk, Chunks, pack, split
from kahipy._core.random cimport scale_down, scramble
from kahipy._core.typedefs cimport LARGE, NONE, arc_t, block_t, node_t
from kahipy._core.workspace cimport Body, Workspace
from kahipy._hypergraph.contraction cimport contract_hypergraph, scratch_for
from kahipy._hypergraph.hypergraph cimport Hypergraph

cdef enum:
    JITTER_BASE = 768  # plus a random byte: ratings vary by a third, so that hierarchies differ
    SAMPLE = 64
    BINS = 8192

# A large net is not rated if its whole window ties less than this many times a vertex's strongest tie.
cdef float NEGLIGIBLE = 3


cdef struct Round:
    int32_t heaviest
    int window
    uint64_t seed
    # Per leader: twice the cluster's mass, plus 1 once it has grown; and its fixed block.
    int32_t* states
    block_t* fixed


@cython.final
cdef class Coarsener(Clustering):
    """Each vertex that is still alone joins the cluster that its nets tie it to most.

    Of a larger net only `window` pins are rated, so that a hub costs its degree, not the square.
    Zones play no part.
    """

    cdef int window

    def __init__(self, Workspace workspace not None, int window=40):
        super().__init__(workspace)
        self.window = window

    cdef int cluster(self, Level level, double share) except -1 nogil:
        """A chunk sees the vertices of all others as alone. Who would join one of those chooses again at the end."""
        cdef Chunks chunks
        cdef Round round
        self.workspace.fit(scratch_for(<Hypergraph>level))
        round.heaviest = <int32_t>(min(share, 1) * (<Hypergraph>level).total_mass) + 1
        round.window, round.seed = self.window, self.workspace.rng.bits()
        round.states, round.fixed = &self.states[0], &self.workspace.seeds[0]
        level.split_vertices(&chunks)
        self.workspace.loop(&chunks, <Body>cluster_chunk, self, level, &round)
        return self.settle(level, pack(&chunks, &self.listed[0]), &round)

    cdef node_t choose(self, Level level, node_t v, void* round, Workspace lane) noexcept nogil:
        if (<Round*>round).states[v] & 1:
            return NONE
        return best_cluster(<Hypergraph>level, <Round*>round, v, 0, level.n, lane)

    cdef void join(self, Level level, node_t v, node_t leader, void* round) noexcept nogil:
        if leader != NONE and not (<Round*>round).states[v] & 1:
            if level.image[leader] != leader or not has_room(<Hypergraph>level, <Round*>round, v, leader):
                leader = self.choose(level, v, round, self.workspace)
            join_cluster(<Hypergraph>level, <Round*>round, v, leader)

    cdef int contract(self, Level level, node_t clusters) except -1 nogil:
        cdef Chunks chunks
        (<Hypergraph>level.coarser).reserve_vertices(clusters)
        split(&chunks, clusters, clusters)
        self.workspace.loop(&chunks, <Body>begin_vertices, self, level.coarser, NULL)
        if level.n >= LARGE:  # memory peaks during the contraction
            self._reserve(0)
        return contract_hypergraph(<Hypergraph>level, <Hypergraph>level.coarser, self.workspace)


cdef int64_t begin_vertices(Clustering clustering, Hypergraph coarse, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t cluster
    for cluster in range(chunk.first, chunk.last):
        coarse.weights[cluster], coarse.masses[cluster] = 0, clustering.states[clustering.listed[cluster]] >> 1
    return 0


cdef int64_t cluster_chunk(Clustering clustering, Hypergraph fine, Chunk chunk, Workspace lane) except -1 nogil:
    """Lists the vertices that wait. Once most have had to, the rest wait without being rated."""
    cdef Round round = (<Round*>chunk.data)[0]
    cdef node_t i, v, leader, size = chunk.last - chunk.first, isolated = NONE, end = chunk.first, joined = 0
    cdef node_t start = <node_t>scale_down(<uint32_t>scramble(round.seed - chunk.index), size)
    lane.fit(fine.n)
    for v in range(chunk.first, chunk.last):
        fine.image[v], round.states[v] = v, 2 * fine.masses[v]
    for v in range(chunk.first, chunk.last if fine.holds_fixed else 0):
        round.fixed[v] = fine.fixed[v]
    for i in range(0 if chunk.is_late else size):
        v = chunk.first + (start + i if i < size - start else i - (size - start))
        if round.states[v] & 1:
            continue
        if fine.degree(v) and end - chunk.first > 2 * joined + SAMPLE:
            leader = fine.n
        elif fine.degree(v):
            leader = best_cluster(fine, &round, v, chunk.first, size, lane)
        elif isolated != NONE and has_room(fine, &round, v, isolated):
            leader, isolated = isolated, NONE
        else:
            leader, isolated = NONE, v
        if leader == NONE or chunk.first <= leader < chunk.last:
            join_cluster(fine, &round, v, leader)
            joined += 1
        else:
            clustering.listed[end] = v
            end += 1
    return end - chunk.first


cdef inline void join_cluster(Hypergraph fine, Round* round, node_t v, node_t leader) noexcept nogil:
    if leader != NONE:
        fine.image[v] = leader
        round.states[leader] = (round.states[leader] + 2 * fine.masses[v]) | 1
        if fine.is_fixed(v):
            round.fixed[leader] = fine.fixed[v]


cdef inline bint may_join(Hypergraph fine, node_t v, node_t leader, const block_t* fixed) noexcept nogil:
    return not fine.is_fixed(v) or fixed[leader] in (NONE, fine.fixed[v])


cdef inline bint has_room(Hypergraph fine, Round* round, node_t v, node_t leader) noexcept nogil:
    return (round.states[leader] >> 1) + fine.masses[v] <= round.heaviest and may_join(fine, v, leader, round.fixed)


cdef inline uint32_t bin_of(uint32_t leader) noexcept nogil:
    """The ties stay in the cache. Where two clusters around a vertex share a bin, the first is rated for both."""
    return (leader + leader // BINS * 2531) % BINS


cdef inline node_t best_cluster(
    Hypergraph fine, Round* round, node_t v, node_t low, uint32_t seen, Workspace lane
) noexcept nogil:
    """The one with the strongest ties for its mass. A net ties its pins by its cost over their number.

    Only `seen` vertices from `low` on are known to be in clusters.
    """
    cdef const node_t* pins = &fine.pins[0]
    cdef const node_t* leaders = &fine.image[0]
    cdef const int32_t* masses = &fine.masses[0]
    cdef float* ties = &lane.ties[0]
    cdef node_t* clusters = &lane.links[0]
    cdef arc_t e, p, first, size, work = 0, window = round.window
    cdef node_t i, net, leader, found = 0, best = NONE
    cdef int32_t state, mass = masses[v], room = round.heaviest - mass
    cdef float tie, rating, best_rating = 0, strongest = 0
    cdef uint32_t salt = <uint32_t>((round.seed + v) * 0x9E3779B97F4A7C15ULL >> 29) * 0x85EBCA6BU | 1
    cdef bint is_free, is_fixed = fine.is_fixed(v)
    ties[bin_of(v)] = 1  # so it is never listed
    for e in range(fine.first_net[v], fine.first_net[v + 1]):
        net = fine.incident[e]
        first, size = fine.first_pin[net], fine.net_size(net)
        tie = (fine.costs[net] + <float>0.01) / (size - 1)
        strongest = max(strongest, tie)
        if size > window:
            if tie * window < NEGLIGIBLE * strongest:
                continue
            first += scale_down(salt * <uint32_t>(net + 1), size - window + 1)
            size = window
        work += size
        for p in range(first, first + size):
            leader = pins[p]
            if <uint32_t>(leader - low) < seen:
                leader = leaders[leader]
            clusters[found] = leader
            found += ties[bin_of(leader)] == 0
            ties[bin_of(leader)] += tie
    ties[bin_of(v)] = 0
    for i in range(found):
        leader = clusters[i]
        state = round.states[leader] if <uint32_t>(leader - low) < seen else 2 * masses[leader]
        is_free = state >> 1 <= room
        if is_fixed:
            is_free &= may_join(fine, v, leader, round.fixed if <uint32_t>(leader - low) < seen else &fine.fixed[0])
        rating = ties[bin_of(leader)] * (JITTER_BASE + <int>(<uint32_t>leader * salt >> 24))
        rating *= rating * is_free
        rating /= (state >> 1) + mass + <float>0.01
        ties[bin_of(leader)] = 0
        best = leader if rating > best_rating else best
        best_rating = max(rating, best_rating)
    lane.work += work + fine.degree(v) + 3 * <arc_t>found + 10
    return best
