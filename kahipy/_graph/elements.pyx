"""From a separator of a mesh's nodes to blocks of its elements."""

cimport cython
from libc.stdint cimport uint8_t

from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t

import numpy as np

from kahipy._core.dtypes import ARC, BLOCK, NODE

cdef enum:
    MOST_PASSES = 50
    MOST_NEIGHBOURS = 256  # elements that are looked at per node, so that a pole costs no quadratic time


def element_blocks(const arc_t[::1] starts, const node_t[::1] nodes, const block_t[::1] labels, block_t k):
    """An element is a clique, so its nodes outside the separator share a block, which is the element's.

    Of the elements within the separator, a face goes with the element that it bounds. The others even out the
    numbers of elements, among the blocks that they touch.
    """
    return np.asarray(assigned(starts, nodes, labels, k).blocks)


def element_loads(const arc_t[::1] starts, const node_t[::1] nodes, const block_t[::1] labels, block_t k):
    """How many elements each block gets. Faces do not count, since a solver spends little on them."""
    return np.asarray(assigned(starts, nodes, labels, k).loads)


cdef Elements assigned(starts, nodes, labels, block_t k):
    cdef Elements elements = Elements(starts, nodes, labels, k)
    with nogil:
        elements.find_hosts()
        elements.bind()
        for _ in range(MOST_PASSES):
            if not elements.even_out():
                break
        elements.close()
    return elements


@cython.final
cdef class Elements:
    cdef const arc_t[::1] starts
    cdef const node_t[::1] nodes
    cdef const block_t[::1] labels
    cdef block_t k
    cdef block_t[::1] blocks  # NONE until an element has one, and for a face until the end
    cdef arc_t[::1] loads  # per block
    cdef arc_t[::1] free  # free[:free_count] are the elements within the separator
    cdef arc_t free_count
    cdef arc_t[::1] hosts  # per element, the largest that holds all its nodes; mostly itself
    cdef arc_t largest  # size of an element
    cdef uint8_t[::1] is_bound  # by a node outside the separator
    # at[first[v]:first[v + 1]] are the elements at v, if it lies in the separator or in a smaller element.
    cdef arc_t[::1] first
    cdef arc_t[::1] at

    def __init__(self, starts, nodes, labels, block_t k):
        self.starts, self.nodes, self.labels, self.k = starts, nodes, labels, k
        count, ids = len(starts) - 1, np.asarray(nodes)
        self.blocks, self.loads = np.full(count, NONE, BLOCK), np.zeros(max(k, 1), ARC)
        self.free, self.hosts = np.empty(count, ARC), np.arange(count, dtype=ARC)
        sizes, is_listed = np.diff(starts), np.asarray(labels) == k
        self.largest, self.is_bound = sizes.max(initial=0), np.zeros(count, np.uint8)
        is_listed[ids[np.repeat(sizes < self.largest, sizes)]] = True
        pins = np.flatnonzero(is_listed[ids])
        pins = pins[np.argsort(ids[pins], kind="stable")]
        self.at = (np.searchsorted(starts, pins, side="right") - 1).astype(ARC)
        self.first = np.searchsorted(ids[pins], np.arange(len(labels) + 1, dtype=NODE)).astype(ARC)

    cdef inline arc_t size(self, arc_t element) noexcept nogil:
        return self.starts[element + 1] - self.starts[element]

    cdef void bind(self) noexcept nogil:
        cdef arc_t element, p
        for element in range(self.blocks.shape[0]):
            for p in range(self.starts[element], self.starts[element + 1]):
                if self.labels[self.nodes[p]] != self.k:
                    self.blocks[element] = self.labels[self.nodes[p]]
                    self.loads[self.blocks[element]] += self.hosts[element] == element
                    self.is_bound[element] = True
                    break
            else:
                self.free[self.free_count] = element
                self.free_count += 1

    cdef void find_hosts(self) noexcept nogil:
        cdef arc_t p, face, host
        cdef node_t v
        for face in range(self.blocks.shape[0]):
            host = face
            if self.size(face) == 0 or self.size(face) == self.largest:
                continue
            v = self.nodes[self.starts[face]]
            for p in range(self.starts[face], self.starts[face + 1]):
                if self.first[self.nodes[p] + 1] - self.first[self.nodes[p]] < self.first[v + 1] - self.first[v]:
                    v = self.nodes[p]
            for p in range(self.first[v], self.first[v + 1]):
                if self.size(self.at[p]) > self.size(host) and self.holds(self.at[p], face):
                    host = self.at[p]
            self.hosts[face] = host

    cdef bint holds(self, arc_t element, arc_t face) noexcept nogil:
        cdef arc_t p, q
        for p in range(self.starts[face], self.starts[face + 1]):
            for q in range(self.starts[element], self.starts[element + 1]):
                if self.nodes[q] == self.nodes[p]:
                    break
            else:
                return False
        return True

    cdef bint even_out(self) noexcept nogil:
        """Give each free element to the emptiest block that it touches, where that helps. True if any moved."""
        cdef arc_t i, element
        cdef block_t own, best
        cdef bint has_moved = False
        for i in range(self.free_count):
            element = self.free[i]
            own = self.blocks[element]
            best = self.emptiest_around(element) if self.hosts[element] == element else NONE
            if best != NONE and (own == NONE or self.loads[best] + 1 < self.loads[own]):
                self.assign(element, best)
                has_moved = True
        return has_moved

    cdef block_t emptiest_around(self, arc_t element) noexcept nogil:
        """Other free elements count only while no bound one is near, so that no element strays from its block."""
        cdef arc_t p, q, other
        cdef block_t block
        cdef block_t best[2]
        cdef bint is_bound
        best[0] = best[1] = NONE
        for p in range(self.starts[element], self.starts[element + 1]):
            q = self.first[self.nodes[p]]
            for q in range(q, min(self.first[self.nodes[p] + 1], q + MOST_NEIGHBOURS)):
                other = self.at[q]
                block, is_bound = self.blocks[other], self.is_bound[other]
                if block != NONE and (best[is_bound] == NONE or self.loads[block] < self.loads[best[is_bound]]):
                    best[is_bound] = block
        return best[best[1] != NONE]

    cdef inline void assign(self, arc_t element, block_t block) noexcept nogil:
        if self.blocks[element] != NONE:
            self.loads[self.blocks[element]] -= 1
        self.blocks[element] = block
        self.loads[block] += 1

    cdef void close(self) noexcept nogil:
        """Elements that touch no block go to the emptiest, and faces follow their hosts."""
        cdef arc_t i, element
        cdef block_t block, emptiest = 0
        for block in range(self.k):
            emptiest = block if self.loads[block] < self.loads[emptiest] else emptiest
        for i in range(self.free_count):
            element = self.hosts[self.free[i]]
            if self.blocks[element] == NONE:
                self.assign(element, emptiest)
            self.blocks[self.free[i]] = self.blocks[element]
