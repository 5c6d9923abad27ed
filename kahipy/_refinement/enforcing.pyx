"""Bringing a separator that has just been made within the user's constraints."""

cimport cython

from kahipy._core.separator cimport Separator
from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t, weight_t
from kahipy._core.workspace cimport Workspace
from kahipy._refinement.balancing cimport Balancing
from kahipy._refinement.neighbourhood cimport gain_of
from kahipy._refinement.overdue cimport is_overdue
from kahipy._refinement.pieces cimport Pieces, force
from kahipy._refinement.preprocessing cimport release_idle_nodes
from kahipy._refinement.refiner cimport Refiner
from kahipy._refinement.regrowing cimport Regrowing, Rescue

import numpy as np

from kahipy._core.dtypes import BLOCK, WEIGHT
from kahipy._refinement.kway_fm import KwayFM

cdef enum:
    PACKING_ROUNDS = 3
    CONNECTING_ROUNDS = 8
    POLISHED_ROUNDS = 3  # FM may cut pieces off again, so the later rounds go without it


@cython.final
cdef class Enforcing(Refiner):
    """Afterwards no block is overloaded or holds a node that is fixed elsewhere, and each is connected if it must be.

    Protected nodes leave the separator wherever that is found to be possible. All this may cost weight.
    Without constraints it does nothing.
    """

    cdef Balancing balancing
    cdef Refiner polish
    cdef Pieces pieces
    cdef bint insists
    cdef Rescue rescue
    cdef Regrowing regrowing
    cdef block_t[::1] names
    cdef block_t[::1] holders
    cdef weight_t[::1] tallies

    def __init__(self, Workspace workspace not None, bint insists=False):
        """One that insists searches on where connecting has cost weight, or left protected nodes out."""
        super().__init__(workspace)
        self.insists = insists

    cdef int _allocate(self) except -1 with gil:
        self.balancing = Balancing(self.workspace)
        self.polish = KwayFM(self.workspace, rounds=3, patience=200)
        self.pieces = Pieces(self.workspace)
        self.rescue = Rescue(self.workspace)
        self.regrowing = Regrowing(self.workspace, wanders=False)
        self.names, self.holders = np.empty((2, self.workspace.blocks + 1), BLOCK)
        self.tallies = np.empty(self.workspace.blocks, WEIGHT)
        return 0

    cdef int refine(self, Separator separator) except -1 nogil:
        if not (separator.limits.connected or separator.graph.has_fixed or is_breached(separator)):
            return 0
        if self.balancing is None:
            self._allocate()
        cdef weight_t before = separator.weight()
        if separator.graph.has_fixed and self._has_misplaced(separator):
            self._rename(separator)
        if separator.limits.connected:
            self._connect(separator)
        else:
            self._pack(separator)
        separator.commit()
        if self.insists and separator.limits.connected:
            if is_breached(separator):
                self.rescue.attempt(separator)
            self.regrowing.win_back(separator, before)
        return 0

    cdef bint _has_misplaced(self, Separator separator) noexcept nogil:
        cdef node_t v
        self.workspace.work += separator.graph.n // 2
        for v in range(separator.graph.n):
            if separator.labels[v] != separator.k and not separator.graph.may_join(v, separator.labels[v]):
                return True
        return False

    cdef void _rename(self, Separator separator) noexcept nogil:
        """Name each block after most of its fixed nodes, where limits agree. Those still misplaced are cut."""
        cdef block_t block, name, other, k = separator.k
        cdef block_t[::1] wishes = self.workspace.block_order
        cdef node_t v
        self._vote(separator, wishes)
        self.workspace.other_queue.clear()
        self.workspace.block_marks.clear()
        for block in range(k + 1):
            self.names[block] = self.holders[block] = block
            if block < k and self.tallies[block]:
                self.workspace.other_queue.push(block, self.tallies[block])
        while self.workspace.other_queue.size:
            block = self.workspace.other_queue.pop()
            name, other = wishes[block], self.holders[wishes[block]]
            if separator.limits.maximum[name] == separator.limits.maximum[block]:
                if self.workspace.block_marks.add(name):
                    self.names[other], self.names[block] = self.names[block], name
                    self.holders[self.names[other]] = other
                    self.holders[name] = block
        for v in range(separator.graph.n):
            name = self.names[separator.labels[v]]
            separator.labels[v] = name if separator.graph.may_join(v, name) else k
        separator.recount()

    cdef void _vote(self, Separator separator, block_t[::1] wishes) noexcept nogil:
        """Per block, the label that a majority of its fixed nodes has, if there is one; the tally is its lead."""
        cdef node_t v
        cdef block_t block, wish
        for block in range(separator.k):
            self.tallies[block] = 0
        for v in range(separator.graph.n):
            block, wish = separator.labels[v], separator.graph.fixed_blocks[v]
            if block != separator.k and wish != NONE:
                if self.tallies[block] == 0:
                    wishes[block] = wish
                self.tallies[block] += 1 if wishes[block] == wish else -1

    cdef int _pack(self, Separator separator) except -1 nogil:
        for _ in range(PACKING_ROUNDS):
            if not is_breached(separator):
                break
            self._admit_protected(separator)
            self.balancing.run(separator)
            self.polish.run(separator)
        return 0

    cdef void _admit_protected(self, Separator separator) noexcept nogil:
        """Fixed nodes first and then the heaviest, each to a block that its protected nodes do not fill."""
        cdef node_t v
        cdef block_t block
        cdef int fixed
        for block in range(separator.k):
            self.tallies[block] = separator.limits.maximum[block]
        self.workspace.queue.clear()
        self.workspace.work += 2 * <arc_t>separator.graph.n
        for fixed in range(1, -1, -1):
            for v in range(separator.graph.n):
                if separator.graph.is_protected(v) and (separator.graph.fixed_block(v) != NONE) == fixed:
                    block = separator.graph.fixed_block(v) if fixed else separator.labels[v]
                    if block != separator.k and separator.graph.node_weights[v] <= self.tallies[block]:
                        self._admit(separator, v, block)
                    elif not fixed:
                        self.workspace.queue.push(v, separator.graph.node_weights[v])
        while self.workspace.queue.size:
            v = self.workspace.queue.pop()
            block = self._best_block(separator, v)
            if separator.graph.node_weights[v] <= self.tallies[block] or self._make_way(separator, v, block):
                self._admit(separator, v, block)

    cdef void _admit(self, Separator separator, node_t v, block_t block) noexcept nogil:
        self.tallies[block] -= separator.graph.node_weights[v]
        if separator.labels[v] != block:
            force(separator, v, block)

    cdef bint _make_way(self, Separator separator, node_t v, block_t block) noexcept nogil:
        """Queue protected nodes of the block that are lighter than v, until v fits."""
        cdef node_t i, u, n = separator.graph.n, offset = self.workspace.rng.below(n)
        cdef weight_t weight, needed = separator.graph.node_weights[v]
        self.workspace.work += n
        for i in range(n):
            u = offset + i if i < n - offset else offset + i - n
            weight = separator.graph.node_weights[u]
            if separator.labels[u] != block or not 0 < weight < needed or self.workspace.queue.contains(u):
                continue
            if separator.graph.is_protected(u) and separator.graph.fixed_block(u) == NONE:
                self.workspace.queue.push(u, weight)
                self.tallies[block] += weight
                if self.tallies[block] >= needed:
                    return True
        return False

    cdef block_t _best_block(self, Separator separator, node_t v) noexcept nogil:
        """The cheapest block beside v that has room for protected nodes, or else the one with most."""
        cdef block_t block, best = NONE
        cdef weight_t gain, best_gain = 0
        cdef arc_t e
        self.workspace.block_marks.clear()
        self.workspace.block_marks.add(separator.k)
        for e in range(separator.graph.xadj[v], separator.graph.xadj[v + 1]):
            block = separator.labels[separator.graph.adjncy[e]]
            if self.workspace.block_marks.add(block) and separator.graph.node_weights[v] <= self.tallies[block]:
                gain = gain_of(separator, v, block)
                if best == NONE or gain > best_gain:
                    best, best_gain = block, gain
        if best == NONE:
            best = 0
            for block in range(separator.k):
                best = block if self.tallies[block] > self.tallies[best] else best
        return best

    cdef int _connect(self, Separator separator) except -1 nogil:
        """Blocks share out the pieces that are cut off, and pass the excess on. That may cut off smaller ones."""
        cdef int round
        cdef bint was_whole
        for round in range(CONNECTING_ROUNDS):
            was_whole = not (self.pieces.bridge_strays(separator) and self.pieces.dissolve_strays(separator, False))
            if was_whole and not separator.cost().overload and (round or not separator.cost().shortfall):
                if not is_breached(separator):
                    return 0
            if is_breached(separator):
                self.pieces.attach_protected(separator)
            release_idle_nodes(separator, self.workspace, True)
            self.balancing.shift_along_paths(separator, False)
            if separator.cost().shortfall and not is_breached(separator):
                self.balancing.fill(separator)
            separator.commit()
            if round < POLISHED_ROUNDS and not is_overdue(self.workspace):
                self.polish.run(separator)
            elif round >= CONNECTING_ROUNDS - 2:
                self.pieces.trim(separator)
            if self.workspace.stopped():
                break
        self.pieces.dissolve_strays(separator, True)
        if is_breached(separator):
            self.pieces.attach_protected(separator)
        self.pieces.trim(separator)
        release_idle_nodes(separator, self.workspace, False)
        return 0


cdef inline bint is_breached(Separator separator) noexcept nogil:
    return separator.weight() >= separator.graph.penalty
