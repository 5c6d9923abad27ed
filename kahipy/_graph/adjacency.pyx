"""Bringing adjacency lists into the form that the kernels assume, in linear time.

Callers guarantee that xadj ascends from 0 and that every id names a node.
"""

import numpy as np

from kahipy._core.dtypes import ARC, NODE

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t

from kahipy._core.typedefs cimport NONE, arc_t, node_t


cdef enum:
    SHORT_LIST = 64  # up to here insertion beats four passes of radix sort
    RADIX = 256


cdef struct Arcs:
    # How many arcs have some fault, and the ends of the first.
    int64_t times
    node_t tail
    node_t head


cdef inline void note(Arcs* arcs, node_t tail, node_t head) noexcept nogil:
    if arcs.times == 0 or tail < arcs.tail:
        arcs.tail = tail
        arcs.head = head
    arcs.times += 1


@cython.final
cdef class Lists:
    """Adjacency lists, with a weight per arc or none, that are changed in place."""

    cdef arc_t[::1] xadj
    cdef node_t[::1] adjncy
    cdef double[::1] weights
    cdef bint weighted
    cdef node_t n
    # Two rows of scratch for one list. A key is a neighbour above its place in the unsorted list.
    cdef uint64_t[:, ::1] keys
    cdef double[::1] unsorted_weights
    cdef readonly Arcs loops, duplicates, one_way, unequal

    def __init__(self, xadj, adjncy, weights=None):
        longest = np.diff(xadj).max(initial=0)
        self.xadj = xadj
        self.adjncy = adjncy
        self.n = len(xadj) - 1
        self.keys = np.empty((2, longest), dtype=np.uint64)
        self.weighted = weights is not None
        if self.weighted:
            self.weights = weights
            self.unsorted_weights = np.empty(longest)

    def tidy(self):
        """Sort each list, drop its loops and duplicates, and return the number of arcs left."""
        with nogil:
            self._tidy(True)
        return self.xadj[self.n]

    def match_reverses(self):
        """In tidy lists, flag each arc that has no reverse. Reverses get the weight of the earlier arc."""
        flags = np.zeros(self.xadj[self.n], dtype=np.uint8)
        cdef uint8_t[::1] is_one_way = flags
        cdef arc_t[::1] unmatched = np.array(self.xadj)
        with nogil:
            self._match_reverses(unmatched, is_one_way)
        return flags.view(bool)

    cdef void _match_reverses(self, arc_t[::1] unmatched, uint8_t[::1] is_one_way) noexcept nogil:
        # Nodes call on their higher neighbours in ascending order, which is the order of those
        # neighbours' lists. So one cursor per list, `unmatched`, finds every reverse.
        cdef arc_t[::1] xadj = self.xadj
        cdef node_t[::1] adjncy = self.adjncy
        cdef node_t v, u
        cdef arc_t arc, reverse, end
        for v in range(self.n):
            for arc in range(unmatched[v], xadj[v + 1]):
                u = adjncy[arc]
                if u > v:
                    reverse, end = unmatched[u], xadj[u + 1]
                    while reverse < end and adjncy[reverse] < v:
                        is_one_way[reverse] = True
                        note(&self.one_way, u, adjncy[reverse])
                        reverse += 1
                    unmatched[u] = reverse
                    if reverse < end and adjncy[reverse] == v:
                        unmatched[u] = reverse + 1
                        if self.weighted and self.weights[reverse] != self.weights[arc]:
                            self.weights[reverse] = self.weights[arc]
                            note(&self.unequal, v, u)
                        continue
                is_one_way[arc] = True
                note(&self.one_way, v, u)

    cdef void _tidy(self, bint drop_loops) noexcept nogil:
        cdef node_t[::1] adjncy = self.adjncy
        cdef node_t v, u, previous
        cdef arc_t arc, end, start = 0, kept = 0
        for v in range(self.n):
            end = self.xadj[v + 1]
            for arc in range(start + 1, end):
                if adjncy[arc] < adjncy[arc - 1]:
                    self._sort(start, end - start)
                    break
            previous = NONE
            for arc in range(start, end):
                u = adjncy[arc]
                if u == v and drop_loops:
                    note(&self.loops, v, u)
                elif u == previous:
                    note(&self.duplicates, v, u)
                else:
                    adjncy[kept] = previous = u
                    if self.weighted:
                        self.weights[kept] = self.weights[arc]
                    kept += 1
            self.xadj[v + 1] = kept
            start = end

    cdef void _sort(self, arc_t start, arc_t length) noexcept nogil:
        cdef arc_t i
        cdef int byte
        for i in range(length):
            self.keys[0, i] = <uint64_t>self.adjncy[start + i] << 32 | i
        if length <= SHORT_LIST:
            self._insertion_sort(length)
        else:
            for byte in range(4):
                self._radix_pass(length, byte % 2, 32 + 8 * byte)
        for i in range(length):
            self.adjncy[start + i] = self.keys[0, i] >> 32
        if self.weighted:
            for i in range(length):
                self.unsorted_weights[i] = self.weights[start + i]
            for i in range(length):
                self.weights[start + i] = self.unsorted_weights[self.keys[0, i] & 0xFFFFFFFFU]

    cdef void _insertion_sort(self, arc_t length) noexcept nogil:
        cdef arc_t i, slot
        cdef uint64_t key
        for i in range(1, length):
            key, slot = self.keys[0, i], i
            while slot > 0 and self.keys[0, slot - 1] > key:
                self.keys[0, slot] = self.keys[0, slot - 1]
                slot -= 1
            self.keys[0, slot] = key

    cdef void _radix_pass(self, arc_t length, int row, int shift) noexcept nogil:
        cdef arc_t[RADIX + 1] slots
        cdef arc_t i
        cdef uint8_t digit
        for i in range(RADIX + 1):
            slots[i] = 0
        for i in range(length):
            slots[<uint8_t>(self.keys[row, i] >> shift) + 1] += 1
        for i in range(RADIX):
            slots[i + 1] += slots[i]
        for i in range(length):
            digit = <uint8_t>(self.keys[row, i] >> shift)
            self.keys[1 - row, slots[digit]] = self.keys[row, i]
            slots[digit] += 1


def lists_of_pairs(node_t n, const node_t[::1] tails, const node_t[::1] heads):
    """Tidy symmetric xadj and adjncy, and the number of pairs that repeat one of the same direction."""
    # An entry is twice the neighbour, plus 1 in a reverse arc, until the repeats have been counted.
    xadj_array = np.zeros(n + 1, dtype=ARC)
    cdef arc_t[::1] xadj = xadj_array
    cdef arc_t i
    with nogil:
        for i in range(tails.shape[0]):
            if tails[i] != heads[i]:
                xadj[tails[i]] += 1
                xadj[heads[i]] += 1
    np.cumsum(xadj_array, out=xadj_array)
    entries = np.empty(xadj[n], dtype=NODE)
    cdef node_t[::1] adjncy = entries
    with nogil:
        for i in reversed(range(tails.shape[0])):
            if tails[i] != heads[i]:
                xadj[tails[i]] -= 1
                adjncy[xadj[tails[i]]] = 2 * heads[i]
                xadj[heads[i]] -= 1
                adjncy[xadj[heads[i]]] = 2 * tails[i] + 1
    cdef Lists lists = Lists(xadj_array, entries)
    with nogil:
        lists._tidy(False)
    repeats = lists.duplicates.times // 2
    entries >>= 1
    arcs = lists.tidy()
    return xadj_array, entries if arcs == len(entries) else entries[:arcs].copy(), repeats


def first_repeat(
    const arc_t[::1] xadj, const node_t[::1] adjncy, const node_t[::1] tails, const node_t[::1] heads
):
    """Given the lists of these pairs, the first pair that repeats one of the same direction, or -1."""
    cdef uint8_t[::1] seen = np.zeros(adjncy.shape[0], dtype=np.uint8)
    cdef arc_t i, low, high, middle
    for i in range(tails.shape[0]):
        if tails[i] == heads[i]:
            continue
        low, high = xadj[tails[i]], xadj[tails[i] + 1]
        while high - low > 1:
            middle = (low + high) // 2
            if adjncy[middle] <= heads[i]:
                low = middle
            else:
                high = middle
        if seen[low]:
            return i
        seen[low] = True
    return NONE
