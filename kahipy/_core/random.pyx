"""SplitMix64, so that a seed means the same on every platform and NumPy version."""

cimport cython


@cython.final
cdef class Random:
    def __init__(self, seed):
        self.reseed(seed)

    def reseed(self, seed):
        self.state = scramble(int(seed) % 2**64)

    def integer(self, int64_t bound):
        """A number in 0..bound-1."""
        return self.below(bound)

    def fraction(self):
        """A number in [0, 1)."""
        return self.uniform()

    cdef void shuffle(self, int32_t[::1] items, int64_t start, int64_t end) noexcept nogil:
        cdef int64_t i, j
        for i in range(start + 1, end):
            j = start + self.below(i - start + 1)
            items[i], items[j] = items[j], items[i]

    cdef void permutation(self, int32_t[::1] items, int64_t count) noexcept nogil:
        cdef int32_t i
        for i in range(count):
            items[i] = i
        self.shuffle(items, 0, count)
