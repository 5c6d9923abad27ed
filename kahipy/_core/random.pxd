cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t


cdef inline uint64_t scramble(uint64_t x) noexcept nogil:
    # The SplitMix64 output function; also our hash.
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9ULL
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBULL
    return x ^ (x >> 31)


cdef inline int64_t scale_down(uint32_t bits, int64_t bound) noexcept nogil:
    # Maps 32 random bits to 0..bound-1, for bound <= 2**32.
    return <int64_t>((<uint64_t>bits * <uint64_t>bound) >> 32)


@cython.final
cdef class Random:
    cdef uint64_t state
    cdef char padding[128]  # keeps the generators of different threads out of one cache line

    cdef inline uint64_t bits(self) noexcept nogil:
        self.state += 0x9E3779B97F4A7C15ULL
        return scramble(self.state)

    cdef inline int64_t below(self, int64_t bound) noexcept nogil:
        return scale_down(<uint32_t>self.bits(), bound)

    cdef inline double uniform(self) noexcept nogil:
        return <int64_t>(self.bits() >> 11) * (1.0 / 9007199254740992.0)

    cdef void shuffle(self, int32_t[::1] items, int64_t start, int64_t end) noexcept nogil
    cdef void permutation(self, int32_t[::1] items, int64_t count) noexcept nogil
