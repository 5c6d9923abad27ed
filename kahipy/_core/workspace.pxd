cimport cython
from libc.stdint cimport int32_t, int64_t

from kahipy._core.gain_queue cimport GainQueue
from kahipy._core.random cimport Random
from kahipy._core.stop cimport Stop
from kahipy._core.typedefs cimport block_t, node_t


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
    # A kernel may overwrite any scratch member, and empties a queue or set before it uses one.
    cdef readonly node_t capacity
    cdef readonly block_t blocks
    cdef readonly Random rng
    cdef readonly Stop stop
    cdef readonly object pool  # a ThreadPool, or None
    cdef public int threads  # how many of the pool's threads the kernels plan for
    cdef bint heeds_deadline
    cdef readonly int64_t work  # about one unit per arc scanned; budgets count this, not time
    cdef int64_t next_poll
    cdef bint stopping

    cdef GainQueue queue
    cdef GainQueue other_queue
    cdef Marks marks
    cdef Marks locked
    cdef Marks block_marks
    cdef node_t[::1] nodes
    cdef node_t[::1] local_ids
    cdef block_t[::1] block_order
    # An entry per node, which holds nothing between calls. The users of one array never call each other.
    cdef node_t[::1] links  # Clustering.ring, Forest.parent, VertexCover.next_node
    cdef int64_t[::1] sums  # Clustering.arc_to, Forest.weight
    cdef node_t[::1] flow_nodes  # per node of a network: Region.depth, CoreCut.side, VertexCover.degrees
    cdef node_t[::1] seeds  # PairRefiner.seeds, ComponentRefiner.packed
    cdef node_t[::1] pair_order  # PairRefiner.pair_order
    cdef dict kernels  # what shared() has handed out

    cdef inline bint stopped(self) noexcept nogil:
        # Cheap enough for an inner loop: it looks at the clock only after some work.
        return self.stopping if self.work < self.next_poll else self.poll()

    cdef inline int shares(self, int64_t size, int64_t least) noexcept nogil:
        # Among how many threads to split a job, so that each gets at least `least` of its size.
        return <int>max(min(size // least, self.threads), 1)

    cpdef bint poll(self) noexcept nogil
