"""One step of coarsening, whichever scheme chooses the clusters."""

from kahipy._core.chunks cimport Chunks, split
from kahipy._core.team cimport COARSENING
from kahipy._core.typedefs cimport LARGE, NONE, with_room_to_grow
from kahipy._core.workspace cimport Body

from kahipy._core.dtypes import NODE
from kahipy._core.memory import room_to_fill

cdef enum:
    BATCHES = 8  # with fewer, too many choices are outdated
    LEAST_BATCH = 2048


cdef struct Batch:
    node_t first
    void* round


cdef class Clustering:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self._reserve(0)

    def __call__(self, Level level not None, weight_t max_weight):
        """Contract `level` once, and return the coarser level."""
        with nogil:
            self.coarsen(level, (max_weight + 0.5) / max(level.total_weight, 1), level.n)
        return level.coarser

    cdef void begin_cycle(self) noexcept nogil:
        pass

    cdef int coarsen(self, Level level, double share, node_t most) except -1 nogil:
        cdef Chunks chunks
        cdef node_t clusters
        cdef bint has_entered = self.workspace.enter(COARSENING)
        if level.n > self.states.shape[0]:
            self._reserve(level.n)
        self.cluster(level, share)
        split(&chunks, level.n, level.n // 2)
        clusters = <node_t>self.workspace.loop(&chunks, <Body>count_leaders, self, level, NULL)
        if most < level.n and self.workspace.stopped():
            most = 0
        if clusters <= most:
            # Clusters are numbered in the order of their leaders, which keeps neighbours close in memory.
            self.workspace.loop(&chunks, <Body>number_leaders, self, level, NULL)
            self.workspace.loop(&chunks, <Body>follow_leaders, self, level, NULL)
            if level.coarser is None:
                level.add_coarser()
            self.contract(level, clusters)
            level.coarser.zoned = level.zoned
            if level.zoned:
                if level.coarser.zones.shape[0] < clusters:
                    level.coarser.reserve_zones()
                self.workspace.loop(&chunks, <Body>copy_zones, self.workspace, level, NULL)
        if level.n >= LARGE:
            self._reserve(0)
        self.workspace.work += 10 * <int64_t>level.n
        self.workspace.leave(has_entered)
        return clusters <= most

    cdef int _reserve(self, node_t n) except -1 with gil:
        self.listed, self.numbers, self.states = [room_to_fill(with_room_to_grow(n), NODE) for _ in range(3)]
        return 0

    cdef int cluster(self, Level level, double share) except -1 nogil:
        with gil:
            raise NotImplementedError

    cdef int settle(self, Level level, node_t waiting, void* round) except -1 nogil:
        cdef Chunks chunks
        cdef Batch batch = Batch(0, round)
        cdef node_t i, size
        while batch.first < waiting and not self.workspace.stopped():
            size = min(max(waiting // BATCHES + 1, LEAST_BATCH), waiting - batch.first)
            split(&chunks, size, size * (32 + 8 * level.size() // level.n))
            self.workspace.loop(&chunks, <Body>choose_chunk, self, level, &batch)
            for i in range(size):
                self.join(level, self.listed[batch.first + i], self.numbers[i], round)
            batch.first += size
        return 0

    cdef node_t choose(self, Level level, node_t v, void* round, Workspace lane) noexcept nogil:
        return NONE

    cdef void join(self, Level level, node_t v, node_t choice, void* round) noexcept nogil:
        pass

    cdef int64_t elect(self, Level level, Chunk chunk) noexcept nogil:
        """For a scheme that has named the leaders already."""
        cdef node_t v, leaders = 0
        for v in range(chunk.first, chunk.last):
            leaders += level.image[v] == v
        return leaders

    cdef int contract(self, Level level, node_t clusters) except -1 nogil:
        return 0


cdef int64_t choose_chunk(Clustering clustering, Level level, Chunk chunk, Workspace lane) except -1 nogil:
    cdef Batch batch = (<Batch*>chunk.data)[0]
    cdef node_t i, v
    lane.fit(level.n)
    for i in range(chunk.first, chunk.last):
        v = clustering.listed[batch.first + i]
        clustering.numbers[i] = NONE if chunk.is_late else clustering.choose(level, v, batch.round, lane)
    return 0


cdef int64_t count_leaders(Clustering clustering, Level level, Chunk chunk, Workspace lane) except -1 nogil:
    return clustering.elect(level, chunk)


cdef int64_t number_leaders(Clustering clustering, Level level, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t v = chunk.first, cluster = <node_t>chunk.offset
    while cluster < chunk.offset + chunk.size:
        clustering.numbers[v] = cluster
        clustering.listed[cluster] = v
        cluster += level.image[v] == v
        v += 1
    return 0


cdef int64_t follow_leaders(Clustering clustering, Level level, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t v
    for v in range(chunk.first, chunk.last):
        level.image[v] = clustering.numbers[level.image[v]]
    return 0


cdef int64_t copy_zones(Workspace workspace, Level level, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t v
    for v in range(chunk.first, chunk.last):
        level.coarser.zones[level.image[v]] = level.zones[v]
    return 0
