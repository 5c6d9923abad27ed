"""Huge pages that large arrays use in turn. Fetching fresh pages would take a quarter of a search's time.

An array holds a lease on a range of a slab, and a slab goes back to the system with its last lease. The GIL guards
the list of leases: no Python code runs while that is read or changed.
"""

cimport cython
from cpython.buffer cimport PyBuffer_FillInfo

import mmap
from contextlib import suppress

cdef size_t LINE = 64
cdef size_t HUGE_PAGE = 1 << 21
cdef size_t LEAST_FOUNDER = 1 << 18  # a smaller array is not worth a new slab
# A new slab has room for this many more arrays like its first, within a bound. Only the used part takes memory.
cdef size_t SLAB_ARRAYS = 64
cdef size_t MOST_SPARE = 1 << 30


cdef struct Range:
    char* start
    char* end
    void* slab
    char* slab_start
    char* slab_end
    Range* following  # slab by slab, and there by address


cdef Range* ranges = NULL


def pages(size):
    """Zeros that take memory only where they are written."""
    try:
        return mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS)
    except OSError as error:
        raise MemoryError from error


def lease(size_t size):
    """A buffer of at least that many undefined bytes. None if it is small and no slab has room."""
    cdef Lease lease = Lease()
    size += -size % LINE
    if not lease.take_gap(size):
        if size < LEAST_FOUNDER:
            return None
        lease.found_slab(size)
    return memoryview(lease)


@cython.final
@cython.no_gc
cdef class Lease:
    cdef Range range
    cdef object slab

    def __getbuffer__(self, Py_buffer* buffer, int flags):
        PyBuffer_FillInfo(buffer, self, self.range.start, self.range.end - self.range.start, False, flags)

    def __dealloc__(self):
        cdef Range** link = &ranges
        while link[0] and link[0] != &self.range:
            link = &link[0].following
        if link[0]:
            link[0] = self.range.following

    cdef bint take_gap(self, size_t size) noexcept:
        """The first that fits, since the pages of a slab's beginning are those in use."""
        cdef Range** link = &ranges
        cdef Range free
        while link[0]:
            free = link[0][0]
            free.start = free.slab_start
            while link[0] and link[0].slab == free.slab and free.start + size > link[0].start:
                free.start, link = link[0].end, &link[0].following
            if free.start + size <= free.slab_end:
                self.enter(link, free, size)
                return True
        return False

    cdef int found_slab(self, size_t size) except -1:
        cdef Range** link = &ranges
        cdef Range free
        try:
            slab = pages(size + SLAB_ARRAYS * min(size, MOST_SPARE // SLAB_ARRAYS) + HUGE_PAGE)
        except MemoryError:
            slab = pages(size + HUGE_PAGE)
        with suppress(OSError, AttributeError):  # the system may have none
            slab.madvise(mmap.MADV_HUGEPAGE)
        cdef unsigned char[::1] view = slab
        free.slab, free.slab_end = <void*>slab, <char*>&view[0] + view.shape[0]
        free.start = free.slab_start = <char*>&view[0] + -<size_t>&view[0] % HUGE_PAGE
        while link[0]:
            link = &link[0].following
        self.enter(link, free, size)
        return 0

    cdef void enter(self, Range** link, Range free, size_t size) noexcept:
        self.range, self.slab = free, <object>free.slab
        self.range.end, self.range.following = free.start + size, link[0]
        link[0] = &self.range
