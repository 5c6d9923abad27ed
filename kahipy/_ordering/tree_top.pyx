"""The quotient graph of the top of a domain's elimination tree, with the halo around it."""

cimport cython
from libc.math cimport INFINITY

from kahipy._core.typedefs cimport NONE
from kahipy._ordering.elimination cimport HEIGHT, UNORDERED
from kahipy._ordering.quotient cimport FREE, HALO, SETTLED, Vertex

import numpy as np

from kahipy._core.dtypes import NODE

cdef enum:
    # In vertex_of, for the domain's nodes below the tree top.
    UNVISITED = -2
    VISITED = -3


@cython.final
cdef class TreeTop:
    def __init__(self, Workspace workspace not None, Csr graph not None):
        self.workspace = workspace
        self.graph = graph
        self.quotient = QuotientGraph(graph.n, graph.arcs())
        self.nodes = np.empty(graph.n, NODE)
        self.halo = np.empty(graph.n, NODE)
        self.vertex_of = np.full(graph.n, NONE, NODE)

    cdef void select(self, Elimination elimination, Domain domain, node_t cutoff) noexcept nogil:
        cdef node_t at, v
        cdef bint unordered = False
        self.size = self.height = 0
        self.cost = 0
        self.sees_halo = elimination.objective != HEIGHT
        for at in range(domain.start, domain.end):
            v = elimination.order[at]
            if elimination.columns[v].subtree > cutoff:
                self.nodes[self.size] = v
                self.size += 1
                self.cost += elimination.columns[v].cost
                self.height = max(self.height, elimination.columns[v].height)
                unordered |= elimination.columns[v].subtree == UNORDERED
        if unordered:
            self.cost = INFINITY

    cdef void load(self, Elimination elimination, Domain domain) noexcept nogil:
        """Build the quotient graph. It never scans a halo node's arcs, which may be many."""
        cdef node_t i
        self.quotient.count = self.halo_size = self.listed = 0
        for i in range(domain.start, domain.end):
            self.vertex_of[elimination.order[i]] = UNVISITED
        for i in range(self.size):
            self.vertex_of[self.nodes[i]] = self.quotient.add(FREE, self.graph.node_weights[self.nodes[i]])
        for i in range(self.size):
            self._list_free(i)
        for i in range(domain.start, domain.end):
            if self.vertex_of[elimination.order[i]] == UNVISITED:
                self._list_settled(elimination, elimination.order[i])
        self._link()
        for i in range(domain.start, domain.end):
            self.vertex_of[elimination.order[i]] = NONE
        for i in range(self.halo_size):
            self.vertex_of[self.halo[i]] = NONE

    cdef node_t _add_halo(self, node_t v) noexcept nogil:
        self.halo[self.halo_size] = v
        self.halo_size += 1
        self.vertex_of[v] = self.quotient.add(HALO, self.graph.node_weights[v])
        return self.vertex_of[v]

    # Until _link, the lists follow each other in quotient.cliques. A vertex has `outside` entries there,
    # and `length` counts the arcs that other vertices will hand to it.

    cdef void _list_free(self, node_t vertex) noexcept nogil:
        cdef node_t other, v = self.nodes[vertex]
        cdef arc_t e, end = self.listed
        for e in range(self.graph.xadj[v], self.graph.xadj[v + 1]):
            other = self.vertex_of[self.graph.adjncy[e]]
            if other == NONE and self.sees_halo:
                other = self._add_halo(self.graph.adjncy[e])
            if other >= self.size:
                self.quotient.vertices[other].length += 1
            self.quotient.cliques[end] = other
            end += other >= 0
        self.quotient.vertices[vertex].outside = <node_t>(end - self.listed)
        self.listed = end

    cdef void _list_settled(self, Elimination elimination, node_t first) noexcept nogil:
        cdef node_t u, v, other, head = 0, tail = 1, weight = 0, subtree = 0, height = 0
        cdef node_t vertex = self.quotient.add(SETTLED, 1)
        cdef arc_t e, start = self.listed
        self.workspace.nodes[0] = first
        self.vertex_of[first] = VISITED
        while head < tail:
            v = self.workspace.nodes[head]
            head += 1
            weight += self.graph.node_weights[v]
            subtree = max(subtree, elimination.columns[v].subtree)
            height = max(height, elimination.columns[v].height)
            for e in range(self.graph.xadj[v], self.graph.xadj[v + 1]):
                u = self.graph.adjncy[e]
                other = self.vertex_of[u]
                if other < NONE:
                    self.vertex_of[u] = VISITED
                    self.workspace.nodes[tail] = u
                    tail += other == UNVISITED
                    continue
                if other == NONE:
                    if not self.sees_halo:
                        continue
                    other = self._add_halo(u)
                if self.quotient.seen_by[other] != vertex:
                    self.quotient.seen_by[other] = vertex
                    self.quotient.vertices[other].length += 1
                    self.quotient.cliques[self.listed] = other
                    self.listed += 1
        self.quotient.vertices[vertex].outside = <node_t>(self.listed - start)
        # Its own weight adds 1 to each.
        self.quotient.vertices[vertex].subtree = max(weight, subtree) - 1
        self.quotient.vertices[vertex].height = height - 1

    cdef void _link(self) noexcept nogil:
        """Lay the lists out in quotient.links, and add the arcs that were listed at one end only."""
        cdef node_t i, u
        cdef arc_t e, arcs = 0, listed = 0
        cdef Vertex* vertex
        cdef Vertex* other
        for i in range(self.quotient.count):
            vertex = &self.quotient.vertices[i]
            vertex.start = arcs
            arcs += vertex.length + vertex.outside
            vertex.length = vertex.outside
        for i in range(self.quotient.count):
            vertex = &self.quotient.vertices[i]
            for e in range(vertex.outside):
                u = self.quotient.links[vertex.start + e] = self.quotient.cliques[listed + e]
                if i >= self.size or u >= self.size:
                    other = &self.quotient.vertices[u]
                    self.quotient.links[other.start + other.length] = i
                    other.length += 1
            listed += vertex.outside
        self.quotient.begin(arcs)
