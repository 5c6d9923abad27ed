"""Starting from hubs: leave them in the separator, and pack the components between them into blocks."""

cimport cython
from libc.math cimport log2

from kahipy._coarsening.level cimport Level
from kahipy._core.random cimport scramble
from kahipy._core.typedefs cimport NONE, arc_t, block_t
from kahipy._core.workspace cimport Workspace

import numpy as np


cdef class Components(Initial):
    def __init__(self, Workspace workspace not None):
        super().__init__(workspace)
        self.parent = np.empty(workspace.capacity, np.int32)
        self.weight = np.empty(workspace.capacity, np.int64)

    cdef weight_t joined_weight(self, Separator separator, node_t v) noexcept nogil:
        """The weight of the component that v would make by rejoining."""
        cdef weight_t weight = separator.graph.node_weights[v]
        cdef arc_t e
        cdef node_t u
        self.workspace.marks.clear()
        self.workspace.work += 2 * separator.graph.degree(v) + 10
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            u = separator.graph.adjncy[e]
            if self.parent[u] != NONE:
                u = self.root(u)
                weight += self.weight[u] * self.workspace.marks.add(u)
        return weight

    cdef void join(self, Separator separator, node_t v) noexcept nogil:
        cdef arc_t e
        cdef node_t u, root = v
        self.parent[v] = v
        self.weight[v] = separator.graph.node_weights[v]
        self.workspace.work += 2 * separator.graph.degree(v) + 10
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            u = separator.graph.adjncy[e]
            if self.parent[u] == NONE:
                continue
            u = self.root(u)
            if u != root:
                if self.weight[u] >= self.weight[root]:
                    u, root = root, u
                self.parent[u] = root
                self.weight[root] += self.weight[u]

    cdef void pack(self, Separator separator) noexcept nogil:
        """Give each component, heaviest first, to the block with the most room. That may overload it."""
        cdef node_t v
        cdef block_t block
        self.workspace.queue.clear()
        self.workspace.other_queue.clear()
        self.workspace.work += 10 * <arc_t>separator.graph.n
        for v in range(separator.graph.n):
            if self.parent[v] == v:
                self.workspace.queue.push(v, self.weight[v])
        for block in range(separator.k):
            self.workspace.other_queue.push(block, separator.limits.maximum[block])
        while self.workspace.queue.size:
            v = self.workspace.queue.pop()
            separator.labels[v] = self.workspace.other_queue.top()
            self.workspace.other_queue.add(separator.labels[v], -self.weight[v])
        for v in range(separator.graph.n):
            separator.labels[v] = separator.k if self.parent[v] == NONE else separator.labels[self.root(v)]
        separator.recount()


@cython.final
cdef class Dismantling(Components):
    """All nodes start outside. They rejoin, least harmful first, while their component fits a block."""

    cdef public double degree_price
    cdef public double noise
    cdef unsigned long long salt

    def __init__(self, Workspace workspace not None):
        super().__init__(workspace)
        self.degree_price = 1
        self.noise = 0.3

    cdef int start(self, Level level) except -1 nogil:
        cdef node_t v
        cdef weight_t key, joined
        self.salt = self.workspace.rng.bits()
        self.workspace.queue.clear()
        for v in range(level.graph.n):
            self.parent[v] = NONE
            self.workspace.queue.push(v, self._key(level, v, level.graph.node_weights[v]))
        while self.workspace.queue.size and not self.workspace.stopped():
            key = self.workspace.queue.top_gain()
            v = self.workspace.queue.pop()
            self.workspace.work += 40
            joined = self.joined_weight(level.separator, v)
            if joined > level.separator.limits.maximum[0]:
                continue
            if self._key(level, v, joined) < key - 1:
                self.workspace.queue.push(v, self._key(level, v, joined))
            else:
                self.join(level.separator, v)
        self.pack(level.separator)
        level.is_partition = False
        return 0

    cdef weight_t _key(self, Level level, node_t v, weight_t joined) noexcept nogil:
        """Harm per weight saved, on a coarse logarithmic scale so that a hub is rated only a few times."""
        cdef double mean_weight = (level.graph.total_weight + 1.0) / level.graph.n
        cdef double harm = joined / mean_weight + self.degree_price * level.graph.degree(v) + 1
        cdef double jitter = self.noise * (scramble(self.salt + v) % 1024) / 1024
        return <weight_t>(-16 * (log2(harm / (level.graph.node_weights[v] + 0.01)) + jitter))
