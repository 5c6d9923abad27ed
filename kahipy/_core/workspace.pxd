cimport cython
from libc.stdint cimport UINT32_MAX, int32_t, int64_t, uint32_t

from kahipy._core.chunks cimport Chunk, Chunks
from kahipy._core.distinct cimport Distinct, Entry
from kahipy._core.gain_queue cimport GainQueue
from kahipy._core.random cimport Random
from kahipy._core.stop cimport Stop
from kahipy._core.team cimport Team
from kahipy._core.typedefs cimport block_t, node_t, weight_t

cdef extern from * nogil:
    int __builtin_clz(unsigned int bits)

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
    cdef tuple sparse_sets  # while dense ones stand in for them
    cdef Entry[::1] entries
    cdef int table_shift  # of the largest table that they have held
    cdef uint32_t tickets
    # These two are all zero between uses.
    cdef float[::1] ties
    cdef weight_t[::1] connection  # per block

    cdef inline bint stopped(self) noexcept nogil:
        # Cheap enough for an inner loop: it looks at the clock only after some work.
        return self.stopping if self.work < self.next_poll else self.poll()

    cdef inline Distinct distinct(self, int64_t most) noexcept nogil:
        # For up to that many ids, each below `room`. The last one is void then.
        cdef uint32_t count = <uint32_t>min(most, self.room)
        cdef int shift = __builtin_clz(count | 256) - 1
        if self.tickets > UINT32_MAX - count:
            self._forget_tickets()
        self.tickets += count
        self.table_shift = min(self.table_shift, shift)
        return Distinct(&self.entries[0], shift, self.tickets - count, 0)

    cdef void _forget_tickets(self) noexcept nogil
    cpdef bint poll(self) noexcept nogil
    # Make the scratch at least that long. Its contents are lost.
    cdef int fit(self, node_t size) except -1 nogil
    cdef int _allocate(self, node_t size) except -1 with gil

    # Before a search that will visit about that many of a level's nodes. If it would touch most pages of `queue`,
    # `marks` and `locked`, they move to the arena until `narrow` gets what this returns.
    cdef int widen(self, node_t nodes, node_t visited) except -1 nogil
    cdef int narrow(self, bint was_widened) except -1 nogil
    # Run the body on each chunk, and return the sum of its results. The work of all lanes counts here.
    cdef int64_t loop(self, Chunks* chunks, Body body, owner, subject, void* data) except -1 nogil
    # Run the body `count` times, with generators that are seeded from this one by their index. Tasks of less
    # work than LEAST_CHUNK stay on this thread, which changes no result.
    cdef int fork(self, int count, int64_t work, Body body, owner, subject, void* data) except -1 nogil
    cdef int _add_lane(self, int seat) except -1 with gil

    # The outermost phase holds. `enter` returns what `leave` needs.
    cdef bint enter(self, int phase) noexcept nogil
    cdef void leave(self, bint has_entered) noexcept nogil
