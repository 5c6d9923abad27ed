"""Refining the districts of one separator on several threads."""

cimport cython
from libc.math cimport isinf
from libc.string cimport memset

from kahipy._core.chunks cimport Chunk
from kahipy._core.typedefs cimport NONE, block_t

cdef int DISTRICT_BLOCKS = 8  # fewer would have most of their borders in common with other districts
cdef int64_t LEAST_WORK = 40_000  # for one district in one round
cdef double LEAST_COVER = 0.1  # with less of the separator inside them, there are too many districts
cdef int64_t WORK_PER_NODE = 500  # only decides whether to wake threads

cdef enum:
    BUCKETS = 4096


cdef struct Errand:
    Body body
    void* owner
    void* data


@cython.final
cdef class Division:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self.districts = Districts(workspace)
        self.parts = []

    cdef int _attach(self, Separator whole) except -1 with gil:
        cdef Separator part
        while self.attached < self.count:
            if len(self.parts) == self.attached:
                self.parts.append(Separator.part(self.workspace.capacity, self.workspace.blocks))
            part = self.parts[self.attached]
            part.graph, part.limits, part.k = whole.graph, whole.limits, whole.k
            part.labels, part.slot, part.committed = whole.labels, whole.slot, whole.committed
            part.places = whole.places
            self.part_of[self.attached] = <void*>part
            self.attached += 1
        return 0

    cdef int close(self) except -1 nogil:
        if self.attached:
            with gil:
                for part in self.parts[: self.attached]:
                    (<Separator>part).graph = (<Separator>part).labels = None
                    (<Separator>part).slot = (<Separator>part).committed = (<Separator>part).places = None
        self.attached = 0
        return 0

    cdef int open(self, Separator whole, int64_t work) except -1 nogil:
        # Districts cost up to 1 % of the weight. One thread pays that to get the result of many, which a time
        # limit rules out anyway.
        if self.workspace.threads == 1 and not isinf(self.workspace.stop.deadline):
            work = 0
        self.wanted = <int>min(whole.k // DISTRICT_BLOCKS, work // LEAST_WORK, MOST_DISTRICTS // 2)
        return self.districts.survey(None, whole) if self.wanted > 1 else 0

    cdef node_t draw(self, Separator whole) except -1 nogil:
        cdef node_t size = whole.size()
        cdef block_t blocks
        while self.wanted > 1 and size:
            blocks = (whole.k + self.wanted - 1) // self.wanted
            self.districts.draw(blocks, blocks, MOST_DISTRICTS)
            list_by_address(whole, &self.workspace.nodes[0])
            if self.divide(whole, &self.workspace.nodes[0], size) >= LEAST_COVER * size:
                return self.covered
            self.reunite(whole)
            self.wanted //= 2
        return 0

    cdef node_t divide(self, Separator whole, const node_t* nodes, node_t count) except -1 nogil:
        cdef node_t i, before = whole.size()
        self.count = self.districts.count
        if self.attached < self.count:
            self._attach(whole)
        for i in range(self.count):
            (<Separator>self.part_of[i]).weights[whole.k] = (<Separator>self.part_of[i]).sizes[whole.k] = 0
        self.districts.assign(whole, nodes, count)
        for i in range(count):
            if self.workspace.flow_nodes[i] != NONE:
                whole.dismiss(nodes[i])
                (<Separator>self.part_of[self.workspace.flow_nodes[i]]).enrol(nodes[i])
        for i in range(self.districts.first[self.count]):
            copy_block(whole, <Separator>self.part_of[self.districts.of_block[self.districts.blocks[i]]], self, i)
        self.covered = before - whole.size()
        return self.covered

    cdef int work(self, Separator whole, Body body, owner, void* data) except -1 nogil:
        cdef Errand errand = Errand(body, <void*>owner, data)
        self.workspace.fork(self.count, WORK_PER_NODE * self.covered, <Body>work_in_district, self, None, &errand)
        self.reunite(whole)
        return 0

    cdef void reunite(self, Separator whole) noexcept nogil:
        cdef block_t i
        for i in range(self.districts.first[self.count]):
            copy_block(<Separator>self.part_of[self.districts.of_block[self.districts.blocks[i]]], whole, self, i)
        for i in range(self.count):
            take_back(whole, <Separator>self.part_of[i])


cdef void list_by_address(Separator whole, node_t* nodes) noexcept nogil:
    """The separator's nodes, roughly by id. Moves shuffle them, and each visit would then miss the cache."""
    cdef node_t starts[BUCKETS + 1]
    cdef node_t i, bucket, buckets = min(whole.size() // 8 + 1, BUCKETS)
    cdef int64_t scale = (<int64_t>buckets << 32) // whole.graph.n
    memset(starts, 0, (buckets + 1) * sizeof(node_t))
    for i in range(whole.size()):
        starts[(whole.members[i] * scale >> 32) + 1] += 1
    for i in range(buckets):
        starts[i + 1] += starts[i]
    for i in range(whole.size()):
        bucket = <node_t>(whole.members[i] * scale >> 32)
        nodes[starts[bucket]] = whole.members[i]
        starts[bucket] += 1


cdef int64_t work_in_district(Division division, subject, Chunk task, Workspace lane) except -1 nogil:
    cdef Errand* errand = <Errand*>task.data
    task.data = errand.data
    return errand.body(errand.owner, division.part_of[task.index], task, <void*>lane)


cdef inline void copy_block(Separator source, Separator target, Division division, block_t index) noexcept nogil:
    cdef block_t block = division.districts.blocks[index]
    target.weights[block], target.sizes[block] = source.weights[block], source.sizes[block]


cdef void take_back(Separator whole, Separator part) noexcept nogil:
    cdef node_t i
    for i in range(part.size()):
        whole.enrol(part.members[i])
    for i in range(part.changes):
        whole.changed[whole.changes + i] = part.changed[i]
    whole.changes += part.changes
    part.changes = 0
