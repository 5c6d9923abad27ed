# How a loop is divided among threads.
from libc.stdint cimport int64_t, uint32_t
from libc.string cimport memmove

from kahipy._core.typedefs cimport arc_t, node_t


cdef extern from * nogil:
    int64_t __atomic_fetch_add(void* total, int64_t amount, int order)
    enum: __ATOMIC_RELAXED

cdef enum:
    MOST_CHUNKS = 48
    LEAST_CHUNK = 1 << 14  # arcs, pins or the like: some ten times what it costs to wake a thread

ctypedef fused offset_t:
    arc_t
    uint32_t

ctypedef fused total_t:
    node_t
    int64_t


cdef struct Chunks:
    # Chunk i has the items bounds[i]..bounds[i+1]-1. A loop leaves the prefix sums of what its body has
    # returned in `offsets`, where the next loop over these chunks finds them.
    int count
    node_t bounds[MOST_CHUNKS + 1]
    int64_t offsets[MOST_CHUNKS + 1]


cdef struct Chunk:
    int index
    node_t first
    node_t last  # one beyond the last item
    int64_t offset  # the sum of what the previous loop has returned for the chunks before this one
    int64_t size  # and what it has returned for this one
    bint is_shared  # whether other chunks may run at the same time
    bint is_late  # the run should wind down, so work that only improves a result may be left out
    void* data


cdef inline void split_into(Chunks* chunks, node_t items, int64_t count) noexcept nogil:
    cdef int i
    chunks.count = <int>max(min(count, items, MOST_CHUNKS), 1)
    for i in range(chunks.count + 1):
        chunks.bounds[i] = <node_t>(<int64_t>items * i // chunks.count)
        chunks.offsets[i] = 0


cdef inline void split(Chunks* chunks, node_t items, int64_t size) noexcept nogil:
    # The chunks follow the size of the work alone, so a result may depend on them.
    split_into(chunks, items, size // LEAST_CHUNK)


cdef inline void split_rows(Chunks* chunks, const offset_t* starts, node_t rows) noexcept nogil:
    # Chunks of about as many entries, where a row counts as two more.
    cdef int64_t size = starts[rows] + 2 * <int64_t>rows
    cdef node_t low, middle, high
    cdef int i
    split(chunks, rows, size)
    for i in range(1, chunks.count):
        low, high = chunks.bounds[i - 1], rows
        while low < high:
            middle = low + (high - low) // 2
            if starts[middle] + 2 * <int64_t>middle < size * i // chunks.count:
                low = middle + 1
            else:
                high = middle
        chunks.bounds[i] = low


cdef inline node_t pack(Chunks* chunks, node_t* items) noexcept nogil:
    # Each chunk has listed as many items as it has returned, from its first place on. Close the gaps.
    cdef int i
    for i in range(1, chunks.count):
        memmove(items + chunks.offsets[i], items + chunks.bounds[i], 4 * (chunks.offsets[i + 1] - chunks.offsets[i]))
    return <node_t>chunks.offsets[chunks.count]


cdef inline void add_to(total_t* total, int64_t amount, bint is_shared) noexcept nogil:
    # For a sum to which other chunks add too. Whole numbers give the same sum in any order.
    if is_shared:
        __atomic_fetch_add(total, amount, __ATOMIC_RELAXED)
    else:
        total[0] += amount
