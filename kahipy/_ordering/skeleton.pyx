"""Thinning a graph before its separators are sought. A road network keeps a tenth to a quarter of its nodes.

If a separator's node has a single neighbour on one side, that neighbour can take its place. This is
always so for a node with three neighbours, and for one whose neighbours, but for one, form a clique.
"""

cimport cython

from kahipy._core.separator cimport Limits

import numpy as np

from kahipy._core.dtypes import ARC, NODE, WEIGHT

cdef enum:
    IDLE, QUEUED, GONE

cdef enum:
    MOST_NEIGHBOURS = 5  # beyond this, few nodes pass the test for a clique
    LONGEST_LIST = 48  # a hub's list is not scanned, so its neighbours stay
    SPARE = 2  # entries at the end of a list, so that most lists never move
    SEPARATOR = 2

cdef double HEAVIEST_NODE = 1.0 / 40  # of the graph's weight: balance stays possible, also on a tree
cdef double WORTHWHILE_SHARE = 0.8


@cython.final
cdef class Skeleton:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace
        self.level = GraphLevel(Csr(), Limits(2))
        self.nodes = np.empty(workspace.capacity, NODE)
        self.start = np.empty(workspace.capacity, ARC)
        self.degree = np.empty(workspace.capacity, NODE)
        self.room = np.empty(workspace.capacity, NODE)
        self.mass = np.empty(workspace.capacity, WEIGHT)
        self.state = np.empty(workspace.capacity, np.uint8)

    cdef int _allocate(self, arc_t capacity) except -1 with gil:
        self.lists = np.empty(capacity, NODE)
        self.capacity = capacity
        return 0

    cdef int build(self, Csr graph) except -1 nogil:
        cdef node_t v, thin = 0
        cdef arc_t needed = 3 * (graph.arcs() + SPARE * <arc_t>graph.n)
        for v in range(graph.n):
            thin += graph.degree(v) <= 3
        if 2 * thin < (1 - WORTHWHILE_SHARE) * graph.n:
            return False
        if needed > self.capacity:
            self._allocate(needed)
        self._load(graph)
        self._thin(graph)
        self.workspace.work += 8 * graph.arcs()
        if self.kept > WORTHWHILE_SHARE * graph.n:
            return False
        self._fill_level(graph)
        return True

    cdef void _load(self, Csr graph) noexcept nogil:
        cdef node_t i, v
        self.count = self.kept = graph.n
        self.used = 0
        for v in range(graph.n):
            self.start[v] = self.used
            self.degree[v] = <node_t>graph.degree(v)
            self.room[v] = self.degree[v] + SPARE
            self.mass[v] = graph.node_weights[v]
            self.state[v] = QUEUED
            for i in range(self.degree[v]):
                self.lists[self.used + i] = graph.adjncy[graph.xadj[v] + i]
            self.used += self.room[v]

    cdef void _thin(self, Csr graph) noexcept nogil:
        """workspace.nodes is a ring buffer of the nodes to look at."""
        cdef node_t u, v, head = 0, tail = 0, waiting = graph.n
        cdef weight_t heaviest = <weight_t>(HEAVIEST_NODE * graph.total_weight)
        # One elimination may move all the lists that it touches.
        cdef arc_t e, most_used = 3 * self.used - 2 * MOST_NEIGHBOURS * (LONGEST_LIST + MOST_NEIGHBOURS)
        for v in range(graph.n):
            self.workspace.nodes[v] = v
        while waiting and self.used < most_used:
            v = self.workspace.nodes[head]
            head = head + 1 if head + 1 < graph.n else 0
            waiting -= 1
            self.state[v] = IDLE
            if self.mass[v] > heaviest or not self._is_needless(graph, v):
                continue
            self._eliminate(v)
            for e in range(self.start[v], self.start[v] + self.degree[v]):
                u = self.lists[e]
                if self.state[u] == IDLE and self.degree[u] <= MOST_NEIGHBOURS:
                    self.state[u] = QUEUED
                    self.workspace.nodes[tail] = u
                    tail = tail + 1 if tail + 1 < graph.n else 0
                    waiting += 1

    cdef bint _is_needless(self, Csr graph, node_t v) noexcept nogil:
        cdef node_t u, missing, most_missing = 0, all_missing = 0, degree = self.degree[v]
        cdef arc_t e, f
        if degree == 0 or degree > MOST_NEIGHBOURS:
            return False
        for e in range(self.start[v], self.start[v] + degree):
            u = self.lists[e]
            if self.degree[u] > LONGEST_LIST or graph.node_weights[u] > graph.node_weights[v]:
                return False
        if degree <= 3:
            return True
        self.workspace.marks.clear()
        for e in range(self.start[v], self.start[v] + degree):
            self.workspace.marks.add(self.lists[e])
        for e in range(self.start[v], self.start[v] + degree):
            u = self.lists[e]
            missing = degree - 1
            for f in range(self.start[u], self.start[u] + self.degree[u]):
                missing -= self.workspace.marks.has(self.lists[f])
            all_missing += missing
            most_missing = max(most_missing, missing)
            if all_missing - most_missing >= degree:
                return False
        return all_missing == 2 * most_missing

    cdef void _eliminate(self, node_t v) noexcept nogil:
        """Join v's neighbours to a clique. The lightest takes over its mass."""
        cdef node_t u, heir = self.lists[self.start[v]]
        cdef arc_t e, f, end
        for e in range(self.start[v], self.start[v] + self.degree[v]):
            u = self.lists[e]
            heir = u if self.mass[u] < self.mass[heir] else heir
            self.workspace.marks.clear()
            self.workspace.marks.add(u)
            end = self.start[u]
            if self.degree[u] + self.degree[v] - 2 > self.room[u]:
                self.room[u] = 2 * (self.degree[u] + self.degree[v])
                end = self.used
                self.used += self.room[u]
            f, self.start[u] = self.start[u], end
            for f in range(f, f + self.degree[u]):
                if self.lists[f] != v:
                    self.workspace.marks.add(self.lists[f])
                    self.lists[end] = self.lists[f]
                    end += 1
            for f in range(self.start[v], self.start[v] + self.degree[v]):
                if not self.workspace.marks.has(self.lists[f]):
                    self.lists[end] = self.lists[f]
                    end += 1
            self.degree[u] = <node_t>(end - self.start[u])
        self.mass[heir] += self.mass[v]
        self.state[v] = GONE
        self.kept -= 1
        self.nodes[self.kept] = v

    cdef int _fill_level(self, Csr graph) except -1 nogil:
        cdef node_t v, i = 0
        cdef arc_t e, arcs = 0
        for v in range(graph.n):
            if self.state[v] != GONE:
                self.nodes[i] = v
                self.workspace.local_ids[v] = i
                arcs += self.degree[v]
                i += 1
        self.level.graph.reserve(self.kept, arcs)
        arcs = self.level.graph.xadj[0] = 0
        for i in range(self.kept):
            v = self.nodes[i]
            for e in range(self.start[v], self.start[v] + self.degree[v]):
                self.level.graph.adjncy[arcs] = self.workspace.local_ids[self.lists[e]]
                self.level.graph.edge_weights[arcs] = 1
                arcs += 1
            self.level.graph.xadj[i + 1] = arcs
            self.level.graph.node_weights[i] = graph.node_weights[v]
        self.level.graph.close(self.kept)
        return self.level.reserve()

    cdef void lift(self, block_t[::1] labels) noexcept nogil:
        """An eliminated node's neighbours are a clique, so they lie in one block and the separator."""
        cdef node_t i, v
        cdef arc_t e
        cdef block_t label
        for i in range(self.kept):
            labels[self.nodes[i]] = self.level.separator.labels[i]
        for i in range(self.kept, self.count):
            v = self.nodes[i]
            label = SEPARATOR
            for e in range(self.start[v], self.start[v] + self.degree[v]):
                label = min(label, labels[self.lists[e]])
            labels[v] = label & 1
