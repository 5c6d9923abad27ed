from libc.stdint cimport uint64_t

cdef enum:
    QUANTILES = 4096

cdef float EXPONENTIAL[QUANTILES]


cdef inline float exponential(uint64_t bits) noexcept nogil:
    # An exponential variate from the low bits. Metropolis accepts a loss of up to the temperature times this.
    return EXPONENTIAL[bits % QUANTILES]
