"""Cutting a run short: by request, by the clock or by a signal."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec


cdef extern from "pythread.h":
    unsigned long PyThread_get_thread_ident() nogil

# Often enough to feel immediate, seldom enough that taking the GIL costs nothing.
cdef double SIGNAL_INTERVAL = 0.05


cpdef double now() noexcept nogil:
    """Seconds on a monotonic clock."""
    cdef timespec time
    clock_gettime(CLOCK_MONOTONIC, &time)
    return time.tv_sec + 1e-9 * time.tv_nsec


@cython.final
cdef class Stop:
    """A flag that kernels poll. Threads may share one.

    Polling also runs Python's signal handlers. An exception from one, such as KeyboardInterrupt,
    requests the stop and waits for `raise_pending`.
    """

    def __init__(self, double deadline=INFINITY):
        self.deadline = deadline
        self.owner = PyThread_get_thread_ident()
        self.next_signal_check = now() + SIGNAL_INTERVAL

    def request(self):
        self.requested = True

    def raise_pending(self):
        pending, self.pending = self.pending, None
        if pending is not None:
            raise pending

    cpdef bint reached(self) noexcept nogil:
        cdef double time = now()
        if time >= self.next_signal_check and PyThread_get_thread_ident() == self.owner:
            self.next_signal_check = time + SIGNAL_INTERVAL
            self._run_signal_handlers()
        return self.requested or time >= self.deadline

    cdef void _run_signal_handlers(self) noexcept with gil:
        try:
            PyErr_CheckSignals()
        except BaseException as error:
            self.pending = error
            self.requested = True
