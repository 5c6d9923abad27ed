"""Dividing the blocks into groups that can be improved independently."""

cimport cython
from libc.stdint cimport int64_t, uint32_t

from kahipy._coarsening.graph_level cimport border_at
from kahipy._core.chunks cimport Chunk, Chunks, split
from kahipy._core.typedefs cimport NONE, arc_t
from kahipy._core.workspace cimport Body

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE
from kahipy._core.memory import room_for

cdef enum:
    SAMPLES_PER_BLOCK = 24
    SEPARATING = MOST_DISTRICTS  # in place of a district, for the label k

BORDER = np.dtype([("a", BLOCK), ("b", BLOCK)])


@cython.final
cdef class Districts:
    def __init__(self, Workspace workspace not None):
        cdef Py_ssize_t samples = min(SAMPLES_PER_BLOCK * <int64_t>workspace.blocks, workspace.capacity + 1024)
        self.workspace = workspace
        self.of_block, self.blocks, self.first = np.empty((3, workspace.blocks + 1), BLOCK)
        self.first_beyond = np.empty(workspace.blocks + 2, NODE)
        self.borders = room_for(samples, BORDER)
        self.beyond, self.around = room_for(2 * samples, BLOCK), room_for(2 * samples, BLOCK)

    cdef void clear(self, block_t k) noexcept nogil:
        cdef block_t block
        self.k = k
        self.count = self.first[0] = 0
        for block in range(k):
            self.of_block[block] = NONE
        self.of_block[k] = SEPARATING

    cdef void add_pair(self, block_t a, block_t b) noexcept nogil:
        cdef block_t start = self.first[self.count]
        self.blocks[start], self.blocks[start + 1], self.first[self.count + 1] = a, b, start + 2
        self.of_block[a] = self.of_block[b] = self.count
        self.count += 1

    cdef int survey(self, Level level, Separator separator) except -1 nogil:
        cdef node_t i, index, cuts = separator.size() if level is None else level.borders()
        cdef Border border
        self.clear(separator.k if level is None else level.limits.k)
        self.samples = 0
        for i in range(self.k + 2):
            self.first_beyond[i] = 0
        for i in range(min(cuts, SAMPLES_PER_BLOCK * <int64_t>self.k, self.borders.shape[0])):
            index = i if cuts <= SAMPLES_PER_BLOCK * <int64_t>self.k else <node_t>self.workspace.rng.below(cuts)
            if level is None:
                border = border_at(separator, index, self.workspace)
            else:
                border = level.border(index, self.workspace)
            if border.b != NONE:
                self.borders[self.samples] = border
                self.first_beyond[border.a + 2] += 1
                self.first_beyond[border.b + 2] += 1
                self.samples += 1
        for i in range(self.k):
            self.first_beyond[i + 2] += self.first_beyond[i + 1]
        for i in range(self.samples):
            border = self.borders[i]
            self.beyond[self.first_beyond[border.a + 1]] = border.b
            self.beyond[self.first_beyond[border.b + 1]] = border.a
            self.first_beyond[border.a + 1] += 1
            self.first_beyond[border.b + 1] += 1
        self.workspace.work += 20 * <int64_t>self.samples + self.k
        return 0

    cdef void draw(self, block_t smallest, block_t largest, int most) noexcept nogil:
        cdef Border border
        self.clear(self.k)
        for _ in range(self.samples):
            if self.count == most:
                break
            border = self.borders[self.workspace.rng.below(self.samples)]
            if self.of_block[border.a] == NONE and self.of_block[border.b] == NONE:
                self.add_pair(border.a, border.b)
                self._grow(self.count - 1, smallest + <block_t>self.workspace.rng.below(largest - smallest + 1))

    cdef void _grow(self, block_t district, block_t size) noexcept nogil:
        """Keep adding a free block, drawn by the length of its border with the district."""
        cdef block_t block, listed = self.first[district]
        cdef node_t i, count = 0
        while self.first[district + 1] - self.first[district] < size:
            for listed in range(listed, self.first[district + 1]):
                for i in range(self.first_beyond[self.blocks[listed]], self.first_beyond[self.blocks[listed] + 1]):
                    self.around[count] = self.beyond[i]
                    count += 1
            listed = self.first[district + 1]
            if count == 0:
                return
            i, count = <node_t>self.workspace.rng.below(count), count - 1
            block, self.around[i] = self.around[i], self.around[count]
            if self.of_block[block] == NONE:
                self.blocks[listed], self.of_block[block] = block, district
                self.first[district + 1] += 1

    cdef int assign(self, Separator separator, const node_t* nodes, node_t count) except -1 nogil:
        """A node claims the district that has all its blocks. Of neighbours that claim different ones, one yields."""
        cdef Chunks chunks
        self.workspace.marks.clear()
        split(&chunks, count, (8 + separator.arcs() // (separator.size() + 1)) * count)
        self.workspace.loop(&chunks, <Body>claim, self, separator, <void*>nodes)
        self.workspace.loop(&chunks, <Body>confirm, self, separator, <void*>nodes)
        return 0


cdef int64_t claim(Districts districts, Separator separator, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t i, v
    cdef arc_t e
    cdef uint32_t district, least, most
    for i in range(chunk.first, chunk.last):
        v, least, most = (<node_t*>chunk.data)[i], SEPARATING, 0
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1] * (separator.labels[v] == separator.k)):
            district = districts.of_block[separator.labels[separator.graph.adjncy[e]]]
            least, most = min(least, district), max(most, district & -<uint32_t>(district != SEPARATING))
            if (e % 32 == 0) & (least < most):
                break
        districts.workspace.flow_nodes[i] = least if least == most else NONE
        if least == most:
            districts.workspace.marks.add(v)
            separator.places[v] = least
    return 0


cdef int64_t confirm(Districts districts, Separator separator, Chunk chunk, Workspace lane) except -1 nogil:
    cdef node_t i, u, v
    cdef arc_t e
    cdef block_t district
    cdef bint yields
    for i in range(chunk.first, chunk.last):
        v, district, yields = (<node_t*>chunk.data)[i], districts.workspace.flow_nodes[i], False
        lane.work += 5
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1] if district > 0 else 0):
            u = separator.graph.adjncy[e]
            yields |= districts.workspace.marks.has(u) & (separator.places[u] < district)
        districts.workspace.flow_nodes[i] = NONE if yields else district
    return 0
