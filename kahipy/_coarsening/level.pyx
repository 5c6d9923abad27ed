"""The interface between the multilevel drivers and the two layouts."""

from kahipy._core.chunks cimport split
from kahipy._core.typedefs cimport NONE, with_room_to_grow
from kahipy._core.workspace cimport Body

from kahipy._core.dtypes import BLOCK
from kahipy._core.memory import room_to_fill


NO_LABELS = room_to_fill(0, BLOCK)


cdef class Level:
    def __cinit__(self):
        self.labels = self.zones = self.saved_labels = NO_LABELS

    @classmethod
    def empty(cls, Limits limits not None):
        raise NotImplementedError

    cdef int reserve_zones(self) except -1 with gil:
        self.zones = room_to_fill(with_room_to_grow(self.n), BLOCK)
        return 0

    cdef int add_coarser(self) except -1 with gil:
        self.coarser = self.empty(self.limits)
        return 0

    cdef int empty_coarser(self) except -1 with gil:
        """Free the next level's memory, and keep the levels below it."""
        cdef Level rest = self.coarser.coarser
        self.add_coarser()
        self.coarser.coarser = rest
        return 0

    cdef int skip_coarser(self) except -1 with gil:
        """Free the next level, and map to the one below it."""
        cdef node_t v
        with nogil:
            for v in range(self.n):
                self.image[v] = self.coarser.image[self.image[v]]
        self.coarser = self.coarser.coarser
        return 0

    cdef int restrict_labels(self, Workspace workspace) except -1 nogil:
        cdef Chunks chunks
        cdef node_t v
        split(&chunks, self.n, self.n // 8)
        workspace.loop(&chunks, <Body>restrict_chunk, self, self.coarser, NULL)
        for v in range(self.n if self.has_fixed() else 0):
            if self.fixed_block(v) != NONE:
                self.coarser.fix(self.image[v], self.fixed_block(v))
        self.coarser.is_partition = self.is_partition
        return 0

    cdef int project_labels(self, Workspace workspace) except -1 nogil:
        cdef Chunks chunks
        self.reserve_solution()
        split(&chunks, self.n, self.n // 8)
        workspace.loop(&chunks, <Body>project_chunk, self, self.coarser, NULL)
        workspace.work += 2 * <int64_t>self.n
        self.is_partition = self.coarser.is_partition
        return 0

    cdef int save_labels(self) except -1 nogil:
        cdef node_t v
        if self.saved_labels.shape[0] < self.n:
            with gil:
                self.saved_labels = room_to_fill(with_room_to_grow(self.n), BLOCK)
        for v in range(self.n):
            self.saved_labels[v] = self.labels[v]
        return 0

    cdef int restore_labels(self, Workspace workspace) except -1 nogil:
        cdef node_t v
        for v in range(self.n):
            self.labels[v] = self.saved_labels[v]
        return self.recount(workspace)

    cdef int64_t size(self) noexcept nogil:
        return 0

    cdef void split_vertices(self, Chunks* chunks) noexcept nogil:
        pass

    cdef int reserve_solution(self) except -1 nogil:
        return 0

    cdef int recount(self, Workspace workspace) except -1 nogil:
        return 0

    cdef Cost cost(self) noexcept nogil:
        return Cost(0, 0, 0)

    cdef weight_t block_weight(self, block_t block) noexcept nogil:
        return 0

    cdef int extract(self, Level whole, const node_t* vertices, node_t count, Workspace workspace) except -1 nogil:
        return 0

    cdef bint has_fixed(self) noexcept nogil:
        return False

    cdef block_t fixed_block(self, node_t v) noexcept nogil:
        return NONE

    cdef int fix(self, node_t v, block_t block) except -1 nogil:
        return 0

    cdef node_t borders(self) noexcept nogil:
        return 0

    cdef Border border(self, node_t index, Workspace workspace) noexcept nogil:
        return Border(NONE, NONE)


cdef int64_t restrict_chunk(Level fine, Level coarse, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t v
    for v in range(chunk.first, chunk.last):
        coarse.labels[fine.image[v]] = fine.labels[v]
    return 0


cdef int64_t project_chunk(Level fine, Level coarse, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t v
    for v in range(chunk.first, chunk.last):
        fine.labels[v] = coarse.labels[fine.image[v]]
    return 0


cdef class Step:
    """On its own, the step that does nothing. The arguments of a subclass must be hashable."""

    def __cinit__(self, Workspace workspace not None, *arguments, **keywords):
        self.workspace, self.arguments, self.keywords = workspace, arguments, keywords

    def __init__(self, workspace):
        pass

    def run_on(self, Level level not None):
        self.workspace.poll()
        with nogil:
            self.apply(level)

    cdef int apply(self, Level level) except -1 nogil:
        return 0

    cdef Step on(self, Workspace lane):
        return self if lane is self.workspace else lane.kernel(type(self), *self.arguments, **self.keywords)
