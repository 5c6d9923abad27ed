"""Scratch memory, the random generator and the work counter of one thread, and its ways to share work."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport INT32_MAX, uint64_t
from libc.string cimport memset

from kahipy._core.chunks cimport LEAST_CHUNK, MOST_CHUNKS, add_to
from kahipy._core.random cimport scramble
from kahipy._core.team cimport IMPROVING, OTHER
from kahipy._core.typedefs cimport LARGE, with_room_to_grow

from contextlib import contextmanager

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE, WEIGHT
from kahipy._core.memory import dense_zeros, room_for, sparse_zeros

cdef int64_t POLL_INTERVAL = 100_000  # units of work: under a millisecond
cdef node_t NODES_PER_PAGE = 4096  # of a set, times four: a search also visits the neighbours
cdef int64_t LONG_AGO = -(1LL << 40)
ENTRY = np.dtype([("id", NODE), ("ticket", np.uint32)])


cdef struct Call:
    # One call of `loop` or `fork`.
    void* workspace
    Body body
    void* owner
    void* subject
    void* data
    bint is_shared
    int64_t work
    Chunks* chunks
    int64_t* results
    uint64_t seed
    bint heeds_deadline
    int phase


@cython.final
cdef class Marks:
    def __init__(self, node_t capacity, zeros=sparse_zeros):
        self.stamps = zeros(capacity, np.int32)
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
    """With a team, it belongs to the team's maker, and its kernels share their work among the threads."""

    def __init__(self, node_t capacity, block_t blocks, Random rng not None, Stop stop not None, Team team=None):
        self.capacity = capacity
        self.blocks = max(blocks, 2)
        self.rng = rng
        self.stop = stop
        self.team = team
        self.threads = 1 if team is None else team.seats
        self.heeds_deadline = True
        self.ration_used = LONG_AGO
        self.kernels, self.lanes = {}, []
        self.lane_pointers = <void**>PyMem_Calloc(self.threads, sizeof(void*))
        if self.lane_pointers == NULL:
            raise MemoryError
        self.lane_pointers[0] = <void*>self
        self.block_marks = Marks(self.blocks + 1)
        self.block_order = np.empty(self.blocks + 1, BLOCK)
        self.block_sums = np.empty((2, self.blocks + 1), WEIGHT)
        self.connection = np.zeros(self.blocks, WEIGHT)
        self._allocate(capacity)

    def __dealloc__(self):
        if self.seat == 0:
            PyMem_Free(self.lane_pointers)

    def shared(self, kind):
        """The one object of that class for all kernels that ask. It holds nothing between calls."""
        if kind not in self.kernels:
            self.kernels[kind] = kind()
        return self.kernels[kind]

    def kernel(self, build, *arguments, **keywords):
        """`build(workspace, ...)`, which is made only once. No result may depend on what it has done before."""
        key = build, arguments, *keywords.items()
        kernel = self.kernels.get(key)
        if kernel is None:
            kernel = self.kernels[key] = build(self, *arguments, **keywords)
        return kernel

    def kept(self, node_t size, build, *arguments):
        """The kernel if it is for so few nodes, and else a new object, whose memory goes with it."""
        return self.kernel(build, *arguments) if size < LARGE else build(self, *arguments)

    def release(self, bint is_final=False):
        """Give the memory of all lanes back. Their kernels refer to them, so it would wait for a collection."""
        cdef Workspace lane
        for lane in self.lanes:
            lane.kernels.clear()
            self.lane_pointers[lane.seat] = NULL
        self.lanes.clear()
        self.kernels.clear()
        if not is_final:
            self._allocate(self.capacity)

    def map(self, tasks):
        """The results of Python functions of a lane, each of which runs as a task of `fork`."""
        cdef list slots = list(tasks)
        cdef int count = len(slots)
        with nogil:
            self.fork(count, LEAST_CHUNK, <Body>call_with_lane, slots, None, NULL)
        return slots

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

    @contextmanager
    def improving(self):
        """Within this context the time counts for the last phase."""
        cdef bint has_entered = self.enter(IMPROVING)
        try:
            yield
        finally:
            self.leave(has_entered)

    cpdef bint poll(self) noexcept nogil:
        """Whether the run should wind down."""
        if self.team is not None and self.next_poll:
            add_to(&self.team.work, self.work - (self.next_poll - POLL_INTERVAL), self.threads > 1)
        self.next_poll = self.work + POLL_INTERVAL
        self.stopping = must_wind_down(self.stop, self.heeds_deadline)
        return self.stopping

    cdef int fit(self, node_t size) except -1 nogil:
        return self._allocate(<node_t>with_room_to_grow(size)) if size > self.room else 0

    cdef int _allocate(self, node_t size) except -1 with gil:
        self.queue, self.other_queue = GainQueue(size), GainQueue(max(size, self.blocks))
        self.marks, self.locked, self.sparse_sets = Marks(size), Marks(size), None
        self.nodes, self.local_ids, self.links, self.flow_nodes, self.seeds = [
            room_for(<int64_t>size + 1, NODE) for _ in range(5)
        ]
        self.entries, self.table_shift, self.tickets = sparse_zeros(4 * <int64_t>max(size, 256), ENTRY), 31, 1
        self.sums = room_for(size, WEIGHT)
        self.ties = sparse_zeros(size, np.float32)
        self.room = size
        return 0

    cdef int widen(self, node_t nodes, node_t visited) except -1 nogil:
        if nodes < LARGE or visited < nodes // NODES_PER_PAGE or self.sparse_sets is not None:
            return False
        with gil:
            self.queue.clear()
            self.sparse_sets = self.queue.slot, self.marks, self.locked
            self.queue.slot = dense_zeros(nodes, NODE)
            self.marks, self.locked = Marks(nodes, dense_zeros), Marks(nodes, dense_zeros)
        return True

    cdef int narrow(self, bint was_widened) except -1 nogil:
        if was_widened and self.sparse_sets is not None:
            with gil:
                self.queue.clear()
                self.queue.slot, self.marks, self.locked = self.sparse_sets
                self.sparse_sets = None
        return 0

    cdef void _forget_tickets(self) noexcept nogil:
        memset(&self.entries[0], 0, sizeof(Entry) << (32 - self.table_shift))
        self.tickets = 1

    cdef int _add_lane(self, int seat) except -1 with gil:
        cdef Workspace lane = Workspace(self.capacity, self.blocks, Random(0), self.stop, self.team)
        PyMem_Free(lane.lane_pointers)
        lane.seat, lane.lanes, lane.lane_pointers = seat, self.lanes, self.lane_pointers
        self.lanes.append(lane)
        self.lane_pointers[seat] = <void*>lane
        return 0

    cdef int64_t loop(self, Chunks* chunks, Body body, owner, subject, void* data) except -1 nogil:
        cdef int64_t results[MOST_CHUNKS]
        cdef Call call = new_call(self, chunks.count, body, owner, subject, data)
        cdef int index
        call.chunks, call.results = chunks, results
        run(self, &call, chunks.count, run_chunk)
        for index in range(chunks.count):
            chunks.offsets[index + 1] = chunks.offsets[index] + results[index]
        return chunks.offsets[chunks.count]

    cdef int fork(self, int count, int64_t work, Body body, owner, subject, void* data) except -1 nogil:
        cdef Call call = new_call(self, count, body, owner, subject, data)
        call.seed = self.rng.bits()
        call.is_shared &= work >= LEAST_CHUNK
        run(self, &call, count, run_task)
        self.next_poll = 0  # the tasks have told the team of their work
        self.poll()
        return 0

    cdef bint enter(self, int phase) noexcept nogil:
        if self.team is None or self.phase != OTHER:
            return False
        self.phase = phase
        self.team.enter(self.seat, phase)
        return True

    cdef void leave(self, bint has_entered) noexcept nogil:
        if has_entered:
            self.phase = OTHER
            self.team.enter(self.seat, OTHER)


cdef inline bint must_wind_down(Stop stop, bint heeds_deadline) noexcept nogil:
    return stop.reached() and (heeds_deadline or stop.requested)


ctypedef int (*Runner)(Call* call, int index, Workspace lane) except -1 nogil


cdef struct Dispatch:
    Call* call
    Runner runner


cdef inline Call new_call(Workspace workspace, int count, Body body, owner, subject, void* data) noexcept nogil:
    cdef Call call
    memset(&call, 0, sizeof(Call))
    call.workspace, call.body = <void*>workspace, body
    call.owner, call.subject, call.data = <void*>owner, <void*>subject, data
    call.is_shared = workspace.threads > 1 and count > 1
    call.heeds_deadline, call.phase = workspace.heeds_deadline, workspace.phase
    return call


cdef inline int run(Workspace workspace, Call* call, int count, Runner runner) except -1 nogil:
    cdef Dispatch dispatch = Dispatch(call, runner)
    cdef int index
    if call.is_shared:
        workspace.team.run(workspace.seat, count, run_in_seat, &dispatch)
    else:
        for index in range(count):
            runner(call, index, workspace)
    workspace.work += call.work
    return 0


cdef int run_in_seat(void* context, int index, int seat) except -1 nogil:
    cdef Call* call = (<Dispatch*>context).call
    cdef void** lanes = (<Workspace>call.workspace).lane_pointers
    if lanes[seat] == NULL:
        (<Workspace>call.workspace)._add_lane(seat)
    return (<Dispatch*>context).runner(call, index, <Workspace>lanes[seat])


cdef int run_chunk(Call* call, int index, Workspace lane) except -1 nogil:
    cdef node_t* bounds = &call.chunks.bounds[index]
    cdef int64_t* offsets = &call.chunks.offsets[index]
    cdef int64_t size = offsets[1] - offsets[0], work = lane.work
    cdef Chunk chunk = Chunk(index, bounds[0], bounds[1], offsets[0], size, call.is_shared, False, call.data)
    chunk.is_late = index and must_wind_down(lane.stop, call.heeds_deadline)
    call.results[index] = call.body(call.owner, call.subject, chunk, <void*>lane)
    add_to(&call.work, lane.work - work, call.is_shared)
    lane.work = work
    return 0


cdef int run_task(Call* call, int index, Workspace lane) except -1 nogil:
    """The lane may belong to a task that waits, and gets its state back."""
    cdef uint64_t state = lane.rng.state
    cdef int64_t work = lane.work, ration_used = lane.ration_used
    cdef bint heeds_deadline = lane.heeds_deadline
    cdef int phase = lane.phase
    cdef Chunk task = Chunk(index, index, index + 1, 0, 0, call.is_shared, False, call.data)
    lane.rng.state, lane.work, lane.ration_used = scramble(call.seed + index), 0, LONG_AGO
    lane.heeds_deadline, lane.phase, lane.next_poll = call.heeds_deadline, call.phase, 0
    call.body(call.owner, call.subject, task, <void*>lane)
    add_to(&call.work, lane.work, call.is_shared)
    lane.rng.state, lane.work, lane.ration_used = state, work, ration_used
    lane.heeds_deadline, lane.phase, lane.next_poll = heeds_deadline, phase, 0
    return 0


cdef int64_t call_with_lane(list slots, subject, Chunk task, Workspace lane) except -1 with gil:
    slots[task.index] = slots[task.index](lane)
    return 0
