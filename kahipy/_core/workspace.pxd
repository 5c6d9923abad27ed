cimport cython
from libc.stdint cimport int32_t, int64_t

from kahipy._core.chunks cimport Chunk, Chunks
from kahipy._core.gain_queue cimport GainQueue
from kahipy._core.random cimport Random
from kahipy._core.stop cimport Stop
from kahipy._core.team cimport Team
from kahipy._core.typedefs cimport block_t, node_t, weight_t

# Any function or method of the form (owner, subject, Chunk, Workspace lane) is cast to this. It returns a count.
ctypedef int64_t (*Body)(void* owner, void* subject, Chunk chunk, void* lane) except -1 nogil


@cython.final
cdef class Marks:
    # A set of small integers that is emptied in constant time.
    cdef int32_t[::1] stamps
    cdef int32_t stamp

    cdef inline bint has(self, node_t v) noexcept nogil:
        return self.stamps[v] == self.stamp

    cdef inline bint add(self, node_t v) noexcept nogil:
        # True when v is new.
        cdef bint new = self.stamps[v] != self.stamp
        self.stamps[v] = self.stamp
        return new

    cdef void clear(self) noexcept nogil


@cython.final
cdef class Workspace:
    # What the kernels of one thread share, for graphs of up to `capacity` nodes and `blocks` blocks.
    # With a team, each other thread gets a workspace like this one: its lane.
    cdef readonly node_t capacity
    cdef readonly block_t blocks
    cdef readonly Stop stop
    cdef Team team
    cdef readonly int threads  # only a loop whose result is the same for any chunks may go by this
    cdef int seat
    cdef list lanes  # those of the other threads
    cdef void** lane_pointers  # by seat
    cdef dict kernels

    # Each task of `fork` begins these anew.
    cdef readonly Random rng
    cdef readonly int64_t work  # about one unit per arc scanned; budgets count this, not time
    cdef int64_t ration_used  # the work up to which searches for split blocks have had their share
    cdef int64_t next_poll
    cdef bint stopping
    cdef bint heeds_deadline
    cdef int phase

    # Scratch holds nothing between the calls of a kernel, which empties a queue or set before it uses one.
    # A task may use all scratch of its lane, and the body of a loop all that its caller does not use.
    cdef node_t room  # the length of the scratch
    cdef GainQueue queue
    cdef GainQueue other_queue
    cdef Marks marks
    cdef Marks locked
    cdef Marks block_marks
    cdef block_t[::1] block_order
    cdef weight_t[:, ::1] block_sums  # two rows
    cdef node_t[::1] nodes
    cdef node_t[::1] local_ids
    cdef node_t[::1] links
    cdef int64_t[::1] sums
    cdef node_t[::1] flow_nodes  # per node of a network
    cdef node_t[::1] seeds
    # These two are all zero between uses.
    cdef float[::1] ties
    cdef weight_t[::1] connection  # per block

    cdef inline bint stopped(self) noexcept nogil:
        # Cheap enough for an inner loop: it looks at the clock only after some work.
        return self.stopping if self.work < self.next_poll else self.poll()

    cpdef bint poll(self) noexcept nogil
    # Make the scratch at least that long. Its contents are lost.
    cdef int fit(self, node_t size) except -1 nogil
    cdef int _allocate(self, node_t size) except -1 with gil

    # Run the body on each chunk, and return the sum of its results. The work of all lanes counts here.
    cdef int64_t loop(self, Chunks* chunks, Body body, owner, subject, void* data) except -1 nogil
    # Run the body `count` times, with generators that are seeded from this one by their index. Tasks of less
    # work than LEAST_CHUNK stay on this thread, which changes no result.
    cdef int fork(self, int count, int64_t work, Body body, owner, subject, void* data) except -1 nogil
    cdef int _add_lane(self, int seat) except -1 with gil

    # The outermost phase holds. `enter` returns what `leave` needs.
    cdef bint enter(self, int phase) noexcept nogil
    cdef void leave(self, bint has_entered) noexcept nogil
