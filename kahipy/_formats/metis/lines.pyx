"""The node lines of a METIS file. Faults are tallied and skipped; metis.py judges them."""

import numpy as np

from kahipy._core.dtypes import ARC, NODE, WEIGHT

cimport cython
from libc.stdint cimport int64_t, uint8_t

from kahipy._core.typedefs cimport arc_t, node_t, weight_t
from kahipy._formats.words.scanner cimport NEWLINE, NOT_A_NUMBER, SPACE, WHOLE, Number, Scanner, Tally, is_digit


@cython.final
cdef class NodeLines:
    """Parses on creation. The arrays are sized by the text, so a header cannot inflate them."""

    cdef Scanner scanner
    cdef node_t n, first_id
    cdef bint has_sizes, has_node_weights, has_edge_weights
    cdef int64_t further_weights
    cdef arc_t[::1] starts
    cdef node_t[::1] heads
    cdef double[::1] arc_weights
    cdef weight_t[::1] weights
    cdef int64_t[::1] line_numbers

    cdef readonly object xadj, adjncy, edge_weights, node_weights, lines
    cdef readonly node_t nodes
    cdef readonly arc_t arcs
    cdef readonly int64_t largest_id
    cdef readonly Tally not_numbers, bad_ids, zero_ids, bad_node_weights, missing_node_weights
    cdef readonly Tally missing_edge_weights, odd_edge_weights, odd_comments, extra_lines, extra_empty_lines

    def __init__(self, bytes text, header, node_t first_id):
        self.scanner = Scanner(text, header.end, header.line + 1)
        self.n, self.first_id = header.n, first_id
        self.has_sizes = header.has_sizes
        self.has_node_weights = header.has_node_weights
        self.has_edge_weights = header.has_edge_weights
        self.further_weights = header.further_weights
        # A line takes at least one byte and a word two. Pages that stay untouched cost no memory.
        size = len(text) - header.end
        most_nodes, most_arcs = min(self.n, size), size // 2
        self.starts = xadj = np.zeros(most_nodes + 1, dtype=ARC)
        self.weights = node_weights = np.empty(most_nodes, dtype=WEIGHT)
        self.line_numbers = lines = np.empty(most_nodes, dtype=np.int64)
        self.heads = adjncy = np.empty(most_arcs, dtype=NODE)
        self.arc_weights = edge_weights = np.empty(most_arcs if self.has_edge_weights else 0)
        with nogil:
            self._read_lines()
        self.heads = self.arc_weights = None
        adjncy.resize(self.arcs, refcheck=False)
        edge_weights.resize(self.arcs if self.has_edge_weights else 0, refcheck=False)
        self.xadj, self.adjncy = xadj[: self.nodes + 1], adjncy
        self.edge_weights = edge_weights if self.has_edge_weights else None
        self.node_weights, self.lines = node_weights[: self.nodes], lines[: self.nodes]

    @property
    def decimals(self):
        return self.scanner.decimals

    cdef void _read_lines(self) noexcept nogil:
        cdef Py_ssize_t line_start
        cdef uint8_t first
        while self.scanner.more_lines():
            line_start = self.scanner.position
            first = self.scanner.peek()
            self.scanner.word = self.scanner.position
            if first == c'%' or first == c'#':
                if first == c'#' or self.scanner.position != line_start:
                    self.scanner.note(&self.odd_comments)
            elif self.nodes < self.n:
                self._read_node()
            else:
                self.scanner.note(&self.extra_empty_lines if first == NEWLINE else &self.extra_lines)
            self.scanner.next_line()

    cdef inline bint _more_words(self) noexcept nogil:
        cdef uint8_t first = self.scanner.peek()
        if first == c'%' or first == c'#':
            self.scanner.note(&self.odd_comments)
            return False
        return first != NEWLINE

    cdef void _read_node(self) noexcept nogil:
        self.line_numbers[self.nodes] = self.scanner.line
        if self.has_sizes and self._more_words() and self.scanner.number() == NOT_A_NUMBER:
            self.scanner.note(&self.not_numbers)
        self.weights[self.nodes] = self._node_weight() if self.has_node_weights else 1
        for _ in range(self.further_weights):
            if self.missing_node_weights.times:
                break
            self._node_weight()
        if not self.has_edge_weights:
            self.scanner.peek()
            self._read_plain_ids()
        while self._more_words():
            self._read_arc()
        self.nodes += 1
        self.starts[self.nodes] = self.arcs

    cdef weight_t _node_weight(self) noexcept nogil:
        if not self._more_words():
            self.scanner.note(&self.missing_node_weights)
        elif self.scanner.number() != WHOLE or self.scanner.whole < 0:
            self.scanner.note(&self.bad_node_weights)
        else:
            return self.scanner.whole
        return 0

    cdef void _read_plain_ids(self) noexcept nogil:
        # The bulk of most files, with all state in registers. It stops before any word that is odd.
        cdef Py_ssize_t position = self.scanner.position, end
        cdef arc_t arcs = self.arcs
        cdef int64_t listed, largest = self.largest_id
        while True:
            end, listed = position, 0
            while is_digit(self.scanner.text[end]) and listed <= self.n:
                listed = 10 * listed + (self.scanner.text[end] - c'0')
                end += 1
            if end == position or self.scanner.text[end] > SPACE or not 0 <= listed - self.first_id < self.n:
                break
            self.heads[arcs] = listed - self.first_id
            arcs += 1
            largest = max(largest, listed)
            position = end + (self.scanner.text[end] != NEWLINE)
        self.scanner.position, self.arcs, self.largest_id = position, arcs, largest

    cdef inline void _read_arc(self) noexcept nogil:
        cdef Number kind = self.scanner.number()
        cdef int64_t listed = self.scanner.whole
        cdef bint valid = kind == WHOLE and 0 <= listed - self.first_id < self.n
        if valid:
            self.heads[self.arcs] = listed - self.first_id
            self.largest_id = max(self.largest_id, listed)
        elif kind == NOT_A_NUMBER:
            self.scanner.note(&self.not_numbers)
        else:
            self.scanner.note(&self.zero_ids if kind == WHOLE and listed == 0 else &self.bad_ids)
        if self.has_edge_weights:
            self.arc_weights[self.arcs] = self._edge_weight()
        self.arcs += valid

    cdef double _edge_weight(self) noexcept nogil:
        cdef Number kind
        if not self._more_words():
            self.scanner.note(&self.missing_edge_weights)
            return 1
        kind = self.scanner.number()
        if kind == NOT_A_NUMBER:
            self.scanner.note(&self.not_numbers)
            return 1
        if kind != WHOLE or self.scanner.whole <= 0:
            self.scanner.note(&self.odd_edge_weights)
        return self.scanner.real
