cimport cython


@cython.final
cdef class Stop:
    cdef readonly bint requested
    cdef public double deadline  # on the clock of now(); infinite when there is none
    cdef double next_signal_check
    cdef unsigned long owner  # the creating thread, the only one that runs signal handlers
    cdef object pending

    cpdef bint reached(self) noexcept nogil
    cdef void _run_signal_handlers(self) noexcept with gil


cpdef double now() noexcept nogil
