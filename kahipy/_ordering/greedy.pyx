"""Minimum degree and minimum fill orderings that see the separators around a domain."""

cimport cython
from libc.math cimport sqrt

from kahipy._core.csr cimport Csr
from kahipy._core.typedefs cimport arc_t
from kahipy._ordering.quotient cimport FREE, SETTLED, Vertex

import numpy as np

from kahipy._core.dtypes import NODE, WEIGHT

cdef double RESOLUTION = 8  # steps of the queue's integer keys per unit of score; 8 * 2**59 still fits


@cython.final
cdef class Greedy:
    def __init__(self, Workspace workspace not None, Csr graph not None):
        self.workspace = workspace
        self.tree_top = TreeTop(workspace, graph)
        self.quotient = self.tree_top.quotient
        self.order = np.empty(graph.n, NODE)
        self.nonzeros = np.empty(graph.n, WEIGHT)
        self.subtree = np.empty(graph.n, NODE)

    def __call__(self, Elimination elimination not None, Rule rule, node_t cutoff=0):
        """Improve the order of the whole graph."""
        with nogil:
            self.improve(elimination, Domain(0, elimination.graph.n, 0), cutoff, rule)

    cdef bint improve(self, Elimination elimination, Domain domain, node_t cutoff, Rule rule) noexcept nogil:
        self.tree_top.select(elimination, domain, cutoff)
        if self.tree_top.size == 0 or self.workspace.stopped():
            return False
        self.tree_top.load(elimination, domain)
        self.rule = rule
        if not self._run():
            return False
        self._adopt(elimination, domain, cutoff)
        return True

    cdef bint _run(self) noexcept nogil:
        """Whether the whole tree top was ordered for less than it costs now."""
        cdef node_t v
        self.placed = self.cost = 0
        self.workspace.queue.clear()
        for v in range(self.tree_top.size):
            self.workspace.queue.push(v, priority(&self.quotient.vertices[v], 0, self.rule))
        for v in range(self.tree_top.size, self.quotient.count):
            if self.quotient.vertices[v].kind == SETTLED:
                self._eliminate(v)
        while self.placed < self.tree_top.size:
            if self.cost >= self.tree_top.cost or self.workspace.stopped():
                return False
            v = self.workspace.queue.pop()
            if self.quotient.vertices[v].kind == FREE:
                self._eliminate(v)
        return self.cost < self.tree_top.cost

    cdef void _eliminate(self, node_t pivot) noexcept nogil:
        cdef Vertex* element = &self.quotient.vertices[pivot]
        cdef weight_t weight, later = self.quotient.eliminate(pivot) - (pivot >= self.tree_top.size)
        cdef node_t v = pivot
        cdef arc_t e
        later += element.degree
        while True:
            if v < self.tree_top.size:
                weight = self.tree_top.graph.node_weights[self.tree_top.nodes[v]]
                later -= weight
                self.order[self.placed] = self.tree_top.nodes[v]
                self.nonzeros[self.placed] = weight * later + weight * (weight - 1) // 2
                self.subtree[self.placed] = element.subtree
                self.cost += self.nonzeros[self.placed]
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
            at += elimination.subtree[v] <= cutoff
        for i in range(self.placed):
            v = elimination.order[at + i] = self.order[i]
            elimination.nonzeros[v] = self.nonzeros[i]
            elimination.subtree[v] = self.subtree[i]


cdef inline weight_t priority(Vertex* vertex, node_t newest_clique, Rule rule) noexcept nogil:
    cdef double degree = vertex.degree, clique = max(newest_clique - vertex.weight, 0)
    cdef double score = 0.5 * (degree * (degree - 1) - clique * (clique - 1))
    if rule == DEGREE:
        score = degree
    elif rule == MEAN_FILL:
        score /= vertex.weight
    elif rule == DAMPED_FILL:
        score /= sqrt(vertex.weight)
    return -<weight_t>(RESOLUTION * score)
