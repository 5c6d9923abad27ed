"""A separator seen as components that each fit a block: the view that suits graphs with hubs."""

cimport cython
from libc.math cimport log2f

from kahipy._core.components cimport add_by_group, find_roots
from kahipy._core.random cimport scramble
from kahipy._core.typedefs cimport NONE, arc_t

from kahipy._core.dtypes import BLOCK, NODE, WEIGHT
from kahipy._core.memory import room_to_fill

cdef float NOISE = 0.3  # in the base-2 logarithm of a node's harm, so that runs differ
cdef float MARGINAL_DEGREE = 0.1  # the marginal harm of an edge, in mean node weights


@cython.final
cdef class Forest:
    def __init__(self, Workspace workspace not None):
        self.workspace = workspace

    cdef int open(self, Separator separator) except -1 with gil:
        self.parent, self.weight = room_to_fill(separator.graph.n, NODE), room_to_fill(separator.graph.n, WEIGHT)
        self.fixed = room_to_fill(separator.graph.n * separator.graph.has_fixed, BLOCK)
        self.parent[:] = NONE
        return 0

    cdef int survey(self, Separator separator) except -1 nogil:
        cdef node_t i
        self.open(separator)
        self.parent[:] = 0
        for i in range(separator.size()):
            self.parent[separator.members[i]] = NONE
        return self.grow(separator.graph)

    cdef int grow(self, Csr graph) except -1 nogil:
        cdef node_t v
        find_roots(graph, &self.parent[0], self.workspace)
        self.weight[:] = 0
        add_by_group(graph.n, &self.parent[0], &graph.node_weights[0], &self.weight[0], self.workspace)
        for v in range(graph.n if graph.has_fixed else 0):
            if self.parent[v] != NONE:  # a root comes first
                self.fixed[self.parent[v]] = max(self.fixed[self.parent[v]] if self.parent[v] < v else NONE, graph.fixed_blocks[v])
        return 0

    cdef void close(self) noexcept nogil:
        self.parent = self.fixed = self.workspace.links
        self.weight = self.workspace.sums

    cdef weight_t joined_weight(self, Separator separator, node_t v) noexcept nogil:
        """The weight of the component that v would make by rejoining, or one above the limit if it cannot."""
        cdef weight_t weight = separator.graph.node_weights[v]
        cdef arc_t e
        cdef node_t u
        cdef block_t block = separator.graph.fixed_block(v)
        self.workspace.marks.clear()
        self.largest = 0
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            u = separator.graph.adjncy[e]
            self.workspace.work += 2
            if self.parent[u] != NONE:
                u = self.root(u)
                weight += self.weight[u] * self.workspace.marks.add(u)
                self.largest = max(self.largest, self.weight[u])
                if separator.graph.has_fixed and self.fixed[u] != NONE:
                    if block != NONE and block != self.fixed[u]:
                        return separator.limits.maximum[0] + 1
                    block = self.fixed[u]
                if weight > separator.limits.maximum[0]:
                    break
        return weight

    cdef void join(self, Separator separator, node_t v) noexcept nogil:
        cdef arc_t e
        cdef node_t u, root = v
        self.parent[v] = v
        self.weight[v] = separator.graph.node_weights[v]
        if separator.graph.has_fixed:
            self.fixed[v] = separator.graph.fixed_blocks[v]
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
                if separator.graph.has_fixed:
                    self.fixed[root] = max(self.fixed[root], self.fixed[u])

    cdef bint flood(self, Separator separator, node_t v) noexcept nogil:
        cdef node_t u, head = 0, tail = 1
        cdef arc_t e
        self.parent[v] = separator.places[0] = v
        self.weight[v] = 0
        while head < tail:
            u = separator.places[head]
            head += 1
            self.weight[v] += separator.graph.node_weights[u]
            if separator.graph.has_fixed:
                self.fixed[v] = max(self.fixed[v] if u != v else NONE, separator.graph.fixed_blocks[u])
            if self.weight[v] > separator.limits.maximum[0]:
                return False
            for e in range(separator.graph.xadj[u], separator.graph.xadj[u + 1]):
                if self.parent[separator.graph.adjncy[e]] == NONE:
                    self.parent[separator.graph.adjncy[e]] = v
                    separator.places[tail] = separator.graph.adjncy[e]
                    tail += 1
        return True

    cdef void begin_waiting(self, bint is_marginal) noexcept nogil:
        self.is_marginal = is_marginal
        self.salt = self.workspace.rng.bits()
        self.workspace.queue.clear()

    cdef void wait(self, Separator separator, node_t v) noexcept nogil:
        self.workspace.queue.push(v, self._priority(separator, v, separator.graph.node_weights[v]))

    cdef void admit_waiting(self, Separator separator) noexcept nogil:
        cdef node_t v
        cdef weight_t joined, queued, priority
        while self.workspace.queue.size and not self.workspace.stopped():
            queued = self.workspace.queue.top_gain()
            v = self.workspace.queue.pop()
            self.workspace.work += 40
            joined = self.joined_weight(separator, v)
            if joined > separator.limits.maximum[0]:
                continue
            priority = self._priority(separator, v, joined - self.largest if self.is_marginal else joined)
            if priority < queued - 4:
                self.workspace.queue.push(v, priority)
            else:
                self.join(separator, v)

    cdef weight_t _priority(self, Separator separator, node_t v, weight_t joined) noexcept nogil:
        """Cost saved per harm, on a coarse logarithmic scale so that a hub is rated only a few times."""
        cdef float mean_weight = (separator.graph.total_weight + 1.0) / separator.graph.n
        cdef float edge_harm = MARGINAL_DEGREE if self.is_marginal else 1
        cdef float harm = joined / mean_weight + edge_harm * separator.graph.degree(v) + 1
        cdef float noise = NOISE * (scramble(self.salt + v) % 1024) / 1024
        return <weight_t>(16 * (log2f((separator.graph.node_costs[v] + 0.01) / harm) + noise + 100))

    cdef void pack(self, Separator separator, node_t[::1] labels) noexcept nogil:
        """Give each component, heaviest first, to its fixed block or the one with most room. That may overload it."""
        cdef node_t v
        cdef block_t block
        self.workspace.queue.clear()
        self.workspace.other_queue.clear()
        self.workspace.work += 10 * <arc_t>separator.graph.n
        for block in range(separator.k):
            self.workspace.other_queue.push(block, separator.limits.maximum[block])
        for v in range(separator.graph.n):
            if self.parent[v] == v and separator.graph.has_fixed and self.fixed[v] != NONE:
                labels[v] = self.fixed[v]
                self.workspace.other_queue.add(labels[v], -self.weight[v])
            elif self.parent[v] == v:
                self.workspace.queue.push(v, self.weight[v])
        while self.workspace.queue.size:
            v = self.workspace.queue.pop()
            labels[v] = self.workspace.other_queue.top()
            self.workspace.other_queue.add(labels[v], -self.weight[v])
        for v in range(separator.graph.n):
            labels[v] = separator.k if self.parent[v] == NONE else labels[self.root(v)]
