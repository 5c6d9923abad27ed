"""A start for connected blocks on graphs with hubs, where a good separator leaves blocks of many pieces."""

cimport cython
from libc.stdint cimport int64_t

from kahipy._coarsening.graph_level cimport GraphLevel
from kahipy._coarsening.level cimport Step
from kahipy._core.csr cimport Csr
from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._initial.initial cimport Initial
from kahipy._refinement.overdue cimport is_overdue
from kahipy._refinement.pieces cimport Pieces, force
from kahipy._refinement.refiner cimport Refiner
from kahipy._refinement.regrowing cimport Regrowing

import numpy as np

from kahipy._core.dtypes import WEIGHT
from kahipy._refinement.enforcing import Enforcing

cdef double MEAN_PRICE = 8  # of a node on which nothing depends, since prices are whole numbers
cdef int ROUNDS = 8  # a corridor may cut other pieces off
cdef double LIGHTEST_STRAY = 0.002  # of the limit; lighter ones are left to annealing
cdef double DEAREST_CORRIDOR = 0.4  # per unit of the stray's weight
cdef double THINNEST_SHARING = 0.02  # of the weight; blocks with a thinner separator fall apart when rebalanced
cdef int64_t EFFORT = 40  # of all searches for corridors, per arc and node


@cython.final
cdef class Corridors(Initial):
    """Applies a step that ignores connectivity, and links the strays of each block by paths through other blocks.

    Both go by prices: a node's cost, and `dependence` times an equal share of each neighbour's, which is lost
    with the last of its neighbours. Annealing then wins back much of what the remaining strays cost.
    """

    cdef Step inner
    cdef double dependence
    cdef Pieces pieces
    cdef Refiner enforcing
    cdef Regrowing regrowing

    def __init__(self, Workspace workspace not None, build, double dependence):
        super().__init__(workspace)
        self.inner = build(workspace)
        self.dependence = dependence
        self.pieces = Pieces(workspace)
        self.enforcing = Enforcing(workspace)
        self.regrowing = Regrowing(workspace, wanders=False)

    cdef int start(self, GraphLevel level) except -1 nogil:
        with gil:
            priced = GraphLevel(self._priced(level.graph), level.limits)
            with nogil:
                self._divide(priced)
                self._link_strays(priced.separator)
                level.separator.labels[:level.n] = priced.separator.labels[:level.n]
            del priced
        level.is_partition = False
        level.recount(self.workspace)
        if self.workspace.stopped():
            return 0
        cdef weight_t before = level.separator.weight()
        self._connect(level)
        return self.regrowing.win_back(level.separator, before)

    cdef int _connect(self, GraphLevel level) except -1 nogil:
        """Give the strays up, or share them out if that is lighter. The rebalancing that follows may cut corridors."""
        cdef weight_t trimmed
        if level.separator.cut_weight() > THINNEST_SHARING * level.graph.total_weight:
            level.save_labels()
            self.pieces.trim(level.separator)
            trimmed = level.separator.weight()
            level.separator.rollback()
            self.enforcing.run(level.separator)
            if level.separator.weight() <= trimmed:
                return 0
            level.restore_labels(self.workspace)
        self.pieces.trim(level.separator)
        level.separator.commit()
        return self.enforcing.run(level.separator)

    cdef Csr _priced(self, Csr graph):
        cdef weight_t[::1] prices = np.zeros(graph.n, WEIGHT)
        cdef double[::1] shares = np.zeros(graph.n)
        cdef double price, scale = MEAN_PRICE * graph.n / (graph.total_cost % graph.penalty + 1.0)
        cdef weight_t penalty = 1
        cdef node_t v
        cdef arc_t e
        with nogil:
            for v in range(graph.n):
                if not graph.is_protected(v):
                    shares[v] = self.dependence * graph.node_costs[v] / max(graph.degree(v), 1)
            for v in range(graph.n):
                if not graph.is_protected(v):
                    price = graph.node_costs[v]
                    for e in range(graph.xadj[v], graph.xadj[v + 1]):
                        price += shares[graph.adjncy[e]]
                    prices[v] = <weight_t>(scale * price + 0.5)
                    penalty += prices[v]
        self.workspace.work += graph.arcs() + 4 * <arc_t>graph.n
        costs = np.where(graph.cost_array() >= graph.penalty, penalty, prices)
        return graph.with_costs(costs, penalty, np.asarray(graph.fixed_blocks) if graph.has_fixed else None)

    cdef int _divide(self, GraphLevel level) except -1 nogil:
        cdef bint connected = level.limits.connected
        level.limits.connected = False
        try:
            self.inner.apply(level)
        finally:
            level.limits.connected = connected
        return 0

    cdef void _link_strays(self, Separator separator) noexcept nogil:
        """The heaviest first. The nodes of all corridors are locked."""
        cdef int64_t end = self.workspace.work + EFFORT * (separator.graph.arcs() + separator.graph.n)
        cdef node_t v
        cdef bint has_linked
        self.workspace.locked.clear()
        for _ in range(ROUNDS):
            has_linked = False
            self.pieces.queue_strays(separator, LIGHTEST_STRAY)
            while self.workspace.other_queue.size:
                if self.workspace.work > end or self.workspace.stopped() or is_overdue(self.workspace):
                    return
                v = self.workspace.other_queue.pop()
                if separator.labels[v] != separator.k and self.pieces.roots[v] == v:
                    has_linked |= self._link(separator, v)
            if not has_linked:
                return

    cdef bint _link(self, Separator separator, node_t root) noexcept nogil:
        """Dijkstra's search for a piece of the same block that is no lighter."""
        cdef block_t block = separator.labels[root]
        cdef weight_t distance, weight = self.pieces.ranks[root]
        cdef node_t v
        cdef arc_t e
        self.workspace.marks.clear()
        self.workspace.queue.clear()
        self._reach(root, root, 0)
        while self.workspace.queue.size:
            distance = -self.workspace.queue.top_gain()
            v = self.workspace.queue.pop()
            self.workspace.work += 2 * separator.graph.degree(v) + 10
            if separator.labels[v] != block:
                distance += self._toll(separator, v, block)
            elif self.pieces.roots[v] != root and self.pieces.ranks[self.pieces.roots[v]] >= weight:
                self._dig(separator, v, root)
                return True
            if distance <= DEAREST_CORRIDOR * separator.graph.price * weight:
                for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
                    self._reach(separator.graph.adjncy[e], v, distance)
        return False

    cdef inline void _reach(self, node_t v, node_t parent, weight_t distance) noexcept nogil:
        cdef weight_t saved
        if self.workspace.marks.add(v):
            self.workspace.queue.push(v, -distance)
            self.pieces.parents[v] = parent
        elif self.workspace.queue.contains(v):
            saved = -self.workspace.queue.gains[self.workspace.queue.slot[v]] - distance
            if saved > 0:
                self.workspace.queue.add(v, saved)
                self.pieces.parents[v] = parent

    cdef weight_t _toll(self, Separator separator, node_t v, block_t block) noexcept nogil:
        """The price of the nodes that v cuts by joining the block, or the penalty if it must not."""
        cdef weight_t toll = 1
        cdef node_t u
        cdef arc_t e
        if not separator.graph.may_join(v, block):
            return separator.graph.penalty
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            u = separator.graph.adjncy[e]
            if separator.labels[u] != block and separator.labels[u] != separator.k:
                if self.workspace.locked.has(u) or separator.graph.is_protected(u):
                    return separator.graph.penalty
                toll += separator.graph.node_costs[u]
        return toll

    cdef void _dig(self, Separator separator, node_t v, node_t root) noexcept nogil:
        cdef block_t block = separator.labels[root]
        while v != root:
            v = self.pieces.parents[v]
            if separator.labels[v] != block:
                force(separator, v, block)
                self.pieces.roots[v] = root
                self.workspace.locked.add(v)
