from libc.stdint cimport int32_t, int64_t

ctypedef int32_t node_t
ctypedef int32_t block_t
ctypedef int64_t arc_t  # an offset into an adjacency array
ctypedef int64_t weight_t  # node weights, their sums, gains and flows
ctypedef int32_t edge_weight_t  # counts input edges, of which there are fewer than 2**31

cdef enum:
    NONE = -1  # no node, no block, no slot
    # Arrays for this many nodes are dropped after use. Smaller ones are kept, so that small cycles seldom allocate.
    LARGE = 1 << 14


cdef inline int64_t with_room_to_grow(int64_t count) noexcept nogil:
    return count + 1 + min(count // 4, LARGE)
