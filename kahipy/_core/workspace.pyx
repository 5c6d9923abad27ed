"""Scratch memory, the random generator and the work counter of one thread."""

cimport cython
from libc.stdint cimport INT32_MAX

from contextlib import contextmanager

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE, WEIGHT
from kahipy._core.memory import room_for, sparse_zeros

cdef int64_t POLL_INTERVAL = 100_000  # units of work: under a millisecond


@cython.final
cdef class Marks:
    def __init__(self, node_t capacity):
        self.stamps = sparse_zeros(capacity, np.int32)
        self.stamp = 1

    cdef void clear(self) noexcept nogil:
        cdef node_t v
        if self.stamp == INT32_MAX:
            for v in range(self.stamps.shape[0]):
                self.stamps[v] = 0
            self.stamp = 0
        self.stamp += 1


@cython.final
cdef class Workspace:
    """With a pool, the kernels that are built on this workspace spread large jobs over its threads."""

    def __init__(self, node_t capacity, block_t blocks, Random rng not None, Stop stop not None, pool=None):
        self.capacity = capacity
        self.blocks = max(blocks, 2)
        self.rng = rng
        self.stop = stop
        self.pool = pool
        self.threads = 1 if pool is None else pool.threads
        self.heeds_deadline = True
        self.kernels = {}
        self.queue = GainQueue(capacity)
        self.other_queue = GainQueue(max(capacity, self.blocks))
        self.marks = Marks(capacity)
        self.locked = Marks(capacity)
        self.block_marks = Marks(self.blocks + 1)
        self.nodes = room_for(capacity, NODE)
        self.local_ids = room_for(capacity, NODE)
        self.links = room_for(capacity, NODE)
        self.sums = room_for(capacity, WEIGHT)
        self.flow_nodes = room_for(capacity, NODE)
        self.seeds = room_for(capacity, NODE)
        self.pair_order = room_for(capacity, NODE)
        self.block_order = np.empty(self.blocks + 1, BLOCK)

    def shared(self, kind):
        """The one object of that class for all kernels that ask. It holds nothing between calls."""
        if kind not in self.kernels:
            self.kernels[kind] = kind()
        return self.kernels[kind]

    def new_helper(self, node_t capacity, block_t blocks, int threads=1):
        """A workspace for one task of `spread`."""
        helper = Workspace(max(capacity, 2), blocks, Random(0), self.stop, self.pool)
        helper.threads = threads
        return helper

    @contextmanager
    def temporary_helpers(self, int count):
        """Helpers as large as this workspace, whose memory does not wait for the garbage collector."""
        helpers = [self.new_helper(self.capacity, self.blocks) for _ in range(count)]
        try:
            yield helpers
        finally:
            for helper in helpers:
                (<Workspace>helper).kernels.clear()  # they refer back to it

    def spread(self, tasks, helpers):
        """Run tasks at once, each on its helper. These are seeded from here, and their work counts here."""
        cdef Workspace helper
        for helper in helpers:
            helper.rng.state = self.rng.bits()
            helper.heeds_deadline = self.heeds_deadline
            helper.work = helper.next_poll = 0
        self.pool.map(tasks)
        for helper in helpers:
            self.work += helper.work
        self.poll()

    @contextmanager
    def ignoring_deadline(self):
        """Within this context only a requested stop counts."""
        self.heeds_deadline = False
        self.poll()
        try:
            yield
        finally:
            self.heeds_deadline = True
            self.poll()

    cpdef bint poll(self) noexcept nogil:
        """Whether the run should wind down."""
        self.next_poll = self.work + POLL_INTERVAL
        self.stopping = self.stop.reached() and (self.heeds_deadline or self.stop.requested)
        return self.stopping
