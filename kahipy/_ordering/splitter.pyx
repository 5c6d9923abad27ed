"""One step of nested dissection: find separators of a domain, choose one, and divide the domain."""

cimport cython
from libc.math cimport INFINITY

from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Limits
from kahipy._core.typedefs cimport arc_t, weight_t
from kahipy._ordering.ranking cimport best_root
from kahipy._ordering.refiners cimport priced_weight

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE

cdef enum:
    SEPARATOR = 2
    PLACED = 3

cdef double HEAVIEST_SIDE = 0.95  # whatever the imbalance: it keeps the depth logarithmic


@cython.final
cdef class Method:
    def __init__(self, Workspace workspace not None, methods):
        self.cycle = Cycle(workspace, methods[0].cycle)
        self.start_imbalance = methods[0].start_imbalance
        self.successor = Method(workspace, methods[1:]) if methods[1:] else None

    cdef int solve(self, int skip, GraphLevel part) except -1 nogil:
        if skip:
            return self.successor.solve(skip - 1, part)
        cdef double start_limit = (1 + self.start_imbalance) * part.separator.limits.target[0]
        part.separator.limits.stretch = min(start_limit / part.separator.limits.maximum[0], 1)
        return self.cycle.solve(part)


@cython.final
cdef class Splitter:
    def __init__(self, Workspace workspace not None, Elimination elimination not None, preset):
        self.workspace = workspace
        self.elimination = elimination
        self.methods = Method(workspace, preset.methods)
        self.method_count = len(preset.methods)
        self.imbalance = preset.imbalance
        self.part = GraphLevel(Csr(), Limits(2))
        self.skeleton = Skeleton(workspace)
        self.price = Price(preset.price[0], preset.price[1])
        self.nodes = np.empty(elimination.graph.n + 1, NODE)
        self.labels = np.empty(elimination.graph.n, BLOCK)

    cdef int load(self, Domain domain) except -1 nogil:
        cdef node_t i, count = domain.end - domain.start
        self.domain = domain
        self.rating = INFINITY
        for i in range(count):
            self.nodes[i] = self.elimination.order[domain.start + i]
            self.labels[i] = 0
        self.part.induce(
            self.elimination.graph, &self.nodes[0], count, &self.workspace.local_ids[0], self.workspace
        )
        self.prepared = False
        return 0

    cdef int _prepare(self) except -1 nogil:
        self.prepared = True
        self.thinned = self.skeleton.build(self.part.graph)
        if self.thinned:
            self._set_limits(self.skeleton.level)
        else:
            self._set_limits(self.part)
        return 0

    cdef void _set_limits(self, GraphLevel level) noexcept nogil:
        cdef int side
        cdef weight_t total = level.graph.total_weight, half = (total + 1) // 2
        cdef weight_t limit = <weight_t>min((1 + self.imbalance) * half, HEAVIEST_SIDE * total)
        for side in range(2):
            level.separator.limits.target[side] = half
            level.separator.limits.maximum[side] = limit

    cdef int separate(self, int method) except -1 nogil:
        cdef node_t i
        cdef double rating
        if not self.prepared:
            self._prepare()
        if self.thinned:
            self.methods.solve(method % self.method_count, self.skeleton.level)
            rating = priced_weight(self.skeleton.level.separator, self.price)
        else:
            self.methods.solve(method % self.method_count, self.part)
            rating = priced_weight(self.part.separator, self.price)
        if rating >= self.rating or self.workspace.stopped():
            return False
        self.rating = rating
        if self.thinned:
            self.skeleton.lift(self.labels)
        else:
            for i in range(self.part.graph.n):
                self.labels[i] = self.part.separator.labels[i]
        return True

    cdef bint separate_tree(self) noexcept nogil:
        if self.part.graph.arcs() != 2 * <arc_t>(self.part.graph.n - 1) or self.part.graph.heaviest_node > 1:
            return False
        self.labels[best_root(self.part.graph, self.workspace)] = SEPARATOR
        self.rating = 0
        return True

    cdef Domain divide(self) noexcept nogil:
        cdef node_t i, end, start = 0, count = self.part.graph.n, above = self.domain.above
        for i in range(count):
            if self.labels[i] < SEPARATOR:
                end = self._collect_piece(i, start)
                self.elimination.piece_end[self.domain.start + start] = self.domain.start + end
                start = end
        end = start
        for i in range(count):
            if self.labels[i] == SEPARATOR:
                self.workspace.nodes[end] = i
                above += self.part.graph.node_weights[i]
                end += 1
        for i in range(count):
            self.elimination.order[self.domain.start + i] = self.nodes[self.workspace.nodes[i]]
        return Domain(self.domain.start, self.domain.start + start, self.domain.depth + (end > start), above)

    cdef node_t _collect_piece(self, node_t first, node_t start) noexcept nogil:
        """List the piece of `first` in workspace.nodes from `start`, breadth first, and return its end."""
        cdef node_t u, v, end = start + 1
        cdef arc_t e
        cdef block_t label
        self.workspace.nodes[start] = first
        self.labels[first] = PLACED
        while start < end:
            v = self.workspace.nodes[start]
            start += 1
            for e in range(self.part.graph.xadj[v], self.part.graph.xadj[v + 1]):
                u = self.part.graph.adjncy[e]
                label = self.labels[u]
                self.workspace.nodes[end] = u
                end += label < SEPARATOR
                self.labels[u] = SEPARATOR if label == SEPARATOR else PLACED
        return end
