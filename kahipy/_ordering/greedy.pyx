"""Minimum degree and minimum fill orderings that see the separators around a domain."""

cimport cython
from libc.math cimport INFINITY, sqrt

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport arc_t, weight_t
from kahipy._ordering.elimination cimport ANY_HEIGHT, HEIGHT, SEARCH_SPACE
from kahipy._ordering.quotient cimport FREE, SETTLED, Vertex

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._ordering.elimination import COLUMN

cdef double RESOLUTION = 8  # steps of the queue's integer keys per unit of score; 8 * 2**59 still fits


@cython.final
cdef class Greedy:
    def __init__(self, Workspace workspace not None, Csr graph not None, double patience=INFINITY):
        self.workspace = workspace
        self.patience = patience
        self.tree_top = TreeTop(workspace, graph)
        self.quotient = self.tree_top.quotient
        self.order = np.empty(graph.n, NODE)
        self.columns = np.empty(graph.n, COLUMN)

    def __call__(self, Elimination elimination not None, Rule rule, node_t cutoff=0, node_t ceiling=ANY_HEIGHT):
        """Improve the order of the whole graph."""
        with nogil:
            self.improve(elimination, Domain(0, elimination.free, 0, 0), cutoff, rule, ceiling)

    cdef bint improve(
        self, Elimination elimination, Domain domain, node_t cutoff, Rule rule, node_t ceiling
    ) noexcept nogil:
        self.tree_top.select(elimination, domain, cutoff)
        if self.tree_top.size == 0 or self.workspace.stopped():
            return False
        self.tree_top.load(elimination, domain)
        self.rule, self.objective = rule, elimination.objective
        if self.tree_top.cost < INFINITY:
            ceiling = self.tree_top.height if self.objective == HEIGHT else max(ceiling, self.tree_top.height)
        if not self._run(ceiling):
            return False
        self._adopt(elimination, domain, cutoff)
        return True

    cdef bint _run(self, node_t ceiling) noexcept nogil:
        """Whether the whole tree top has found a better order."""
        cdef node_t v
        cdef double most = INFINITY if self.objective == HEIGHT else self.tree_top.cost
        cdef double most_work = self.workspace.work + self.patience * (self.tree_top.listed + self.tree_top.size)
        if ceiling == ANY_HEIGHT and self.tree_top.cost == INFINITY:
            most_work = INFINITY
        self.placed = self.height = 0
        self.cost = 0
        self.workspace.queue.clear()
        for v in range(self.tree_top.size):
            self.workspace.queue.push(v, priority(&self.quotient.vertices[v], 0, self.rule))
        for v in range(self.tree_top.size, self.quotient.count):
            if self.quotient.vertices[v].kind == SETTLED:
                self._eliminate(v)
        while self.placed < self.tree_top.size:
            if self.cost >= most or self.height > ceiling or self.workspace.stopped():
                return False
            if self.workspace.work > most_work:
                return False
            v = self.workspace.queue.pop()
            if self.quotient.vertices[v].kind == FREE:
                self._eliminate(v)
        if self.objective == HEIGHT and self.height < min(ceiling, self.tree_top.height):
            return True
        return self.cost < self.tree_top.cost and self.height <= ceiling

    cdef void _eliminate(self, node_t pivot) noexcept nogil:
        cdef Vertex* element = &self.quotient.vertices[pivot]
        cdef weight_t weight, later = self.quotient.eliminate(pivot) - (pivot >= self.tree_top.size)
        cdef node_t v = pivot
        cdef arc_t e
        cdef Column* column
        while True:
            if v < self.tree_top.size:
                weight = self.tree_top.graph.node_weights[self.tree_top.nodes[v]]
                later -= weight
                self.order[self.placed] = self.tree_top.nodes[v]
                column = &self.columns[self.placed]
                column.cost = weight * (later + element.degree) + weight * (weight - 1) // 2
                column.subtree, column.height = element.subtree, element.height
                if self.objective == SEARCH_SPACE:
                    column.cost *= element.subtree - later
                self.cost += column.cost
                self.height = max(self.height, element.height)
                self.placed += 1
            v = self.quotient.vertices[v].ring
            if v == pivot:
                break
        for e in range(element.start, element.start + element.length):
            v = self.quotient.cliques[e]
            if v < self.tree_top.size:
                weight = priority(&self.quotient.vertices[v], element.degree, self.rule)
                self.workspace.queue.add(v, weight - self.workspace.queue.gains[self.workspace.queue.slot[v]])
        self.workspace.work += self.quotient.work
        self.quotient.work = 0

    cdef void _adopt(self, Elimination elimination, Domain domain, node_t cutoff) noexcept nogil:
        cdef node_t i, v, at = domain.start
        for i in range(domain.start, domain.end):
            v = elimination.order[at] = elimination.order[i]
            at += elimination.columns[v].subtree <= cutoff
        for i in range(self.placed):
            v = elimination.order[at + i] = self.order[i]
            elimination.columns[v] = self.columns[i]


cdef inline weight_t priority(Vertex* vertex, node_t newest_clique, Rule rule) noexcept nogil:
    cdef double degree = vertex.degree, clique = max(newest_clique - vertex.weight, 0)
    cdef double score = 0.5 * (degree * (degree - 1) - clique * (clique - 1))
    if rule == DEGREE:
        score = degree
    elif rule == MEAN_FILL:
        score /= vertex.weight
    elif rule == DAMPED_FILL:
        score /= sqrt(vertex.weight)
    elif rule == LOW:
        score = degree + vertex.weight + 2.0 * vertex.height
    elif rule == LOWEST:
        score = degree + vertex.weight + 4.0 * vertex.height
    return -<weight_t>(RESOLUTION * score)
