"""A separator seen as components that each fit a block: the view that suits hubs, and many small blocks.

Moving a hub into a block would pull thousands of nodes out of other blocks. Here they simply come along.
"""

from kahipy._core.components cimport add_by_group, find_roots
from kahipy._core.separator cimport Cost, cheaper
from kahipy._core.typedefs cimport NONE, arc_t
from kahipy._core.workspace cimport Workspace

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE, WEIGHT
from kahipy._core.memory import room_to_fill
from kahipy._refinement.dismantling import Dismantler

cdef double MOST_HEAT = 4  # dense graphs must melt to change their pieces


cdef class Repacking(Refiner):
    """Anneals the components under the block limit, and only then packs them. One that is too heavy is taken apart.

    It knows nothing of connected blocks.
    """

    def __init__(self, Workspace workspace not None, int64_t allowance=0):
        super().__init__(workspace)
        self.allowance = allowance
        self.balancing = Balancing(workspace)

    def pack_components(self, Separator separator not None, bint cut_costless=False):
        """If every component fits a block, pack them and return True. Nodes of cost 0 may be cut first."""
        cdef node_t v
        cdef bint fits = True
        self.open(separator.graph)
        with nogil:
            self.roots[:] = separator.graph.n
            for v in range(separator.graph.n if cut_costless else 0):
                self.roots[v] = separator.graph.n if separator.graph.node_costs[v] else NONE
            for v in range(separator.graph.n):
                if self.roots[v] == separator.graph.n and not (fits := self._flood(separator, v)):
                    break
            else:
                self._pack(separator, separator.labels)
                separator.recount()
            self.close()
        return fits

    cdef bint _flood(self, Separator separator, node_t root) noexcept nogil:
        """Unlike `survey`, it gives up as soon as the component is too heavy, which most are."""
        cdef node_t u, v, head = 0, tail = 1
        cdef arc_t e
        self.roots[root] = separator.places[0] = root
        self.weights[root] = 0
        while head < tail and self.weights[root] <= separator.limits.maximum[0]:
            v = separator.places[head]
            head += 1
            self.weights[root] += separator.graph.node_weights[v]
            for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
                u = separator.graph.adjncy[e]
                if self.roots[u] == separator.graph.n:
                    self.roots[u], separator.places[tail] = root, u
                    tail += 1
        return self.weights[root] <= separator.limits.maximum[0]

    cdef int refine(self, Separator separator) except -1 nogil:
        self.open(separator.graph)
        self.cut_like(separator)
        self.settle(separator, self.allowance)
        self.close()
        return 0

    cdef int open(self, Csr graph) except -1 with gil:
        self.roots, self.weights = room_to_fill(graph.n + 1, NODE), room_to_fill(graph.n + 1, WEIGHT)
        return 0

    cdef void close(self) noexcept nogil:
        self.roots, self.weights = self.workspace.links, self.workspace.sums

    cdef void cut_like(self, Separator separator) noexcept nogil:
        cdef node_t v
        for v in range(separator.graph.n):
            self.roots[v] = NONE if separator.labels[v] == separator.k else v

    cdef int survey(self, Csr graph) except -1 nogil:
        find_roots(graph, &self.roots[0], self.workspace)
        self.weights[:] = 0
        return add_by_group(graph.n, &self.roots[0], &graph.node_weights[0], &self.weights[0], self.workspace)

    cdef int settle(self, Separator separator, int64_t allowance) except -1 nogil:
        cdef Cost before = separator.cost()
        cdef double heat = 1 + (MOST_HEAT - 1) * self.workspace.rng.uniform()
        cdef node_t v
        if before.overload:
            self.survey(separator.graph)
            for v in range(separator.graph.n):
                if self.roots[v] != NONE and self.weights[self.roots[v]] > separator.limits.maximum[0]:
                    self.roots[v] = NONE
        with gil:
            roots = np.asarray(self.roots)[: separator.graph.n]
            dismantler = Dismantler(self.workspace, separator.graph, separator.limits.maximum[0], heeds_stop=True)
            roots[:] = NONE * dismantler.improved((roots == NONE).astype(BLOCK), allowance, heat)
            del dismantler
        if self.workspace.stopping and not allowance:  # nodes are left that would fit
            return 0
        self.survey(separator.graph)
        self._pack(separator, separator.places)
        for v in range(separator.graph.n):
            if separator.labels[v] != separator.places[v]:
                separator.move(v, separator.places[v])
        self.balancing.relieve(separator)
        if separator.cost().shortfall:
            self.balancing.fill(separator)
        if cheaper(before, separator.cost()):
            separator.rollback()
        separator.commit()
        return 0

    cdef void _pack(self, Separator separator, block_t[::1] labels) noexcept nogil:
        """Give each component, heaviest first, to its fixed block or the one with most room. That may overload it."""
        cdef node_t v, root
        cdef block_t block
        self.workspace.queue.clear()
        self.workspace.other_queue.clear()
        self.workspace.work += 10 * <arc_t>separator.graph.n
        for block in range(separator.k):
            self.workspace.other_queue.push(block, separator.limits.maximum[block])
        for v in range(separator.graph.n):
            root, block = self.roots[v], separator.graph.fixed_block(v)
            if root == v:
                self.workspace.queue.push(v, self.weights[v])
            if root != NONE and block != NONE and self.workspace.queue.contains(root):
                self.workspace.queue.remove(root)
                self.workspace.other_queue.add(block, -self.weights[root])
                labels[root] = block
        while self.workspace.queue.size:
            v = self.workspace.queue.pop()
            labels[v] = self.workspace.other_queue.top()
            self.workspace.other_queue.add(labels[v], -self.weights[v])
        for v in range(separator.graph.n):
            block = separator.k if self.roots[v] == NONE else labels[self.roots[v]]
            labels[v] = block if separator.graph.may_join(v, block) else separator.k
