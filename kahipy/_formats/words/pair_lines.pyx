"""The lines of Matrix Market, DIMACS and PACE files: two ids, then values. pairs.py judges the faults."""

import numpy as np

from kahipy._core.dtypes import NODE

cimport cython
from libc.stdint cimport int64_t, uint8_t

from kahipy._core.typedefs cimport NONE, arc_t, node_t, weight_t
from kahipy._formats.words.scanner cimport NEWLINE, NOT_A_NUMBER, SPACE, WHOLE, Scanner, Tally, is_digit


@cython.final
cdef class PairLines:
    """Parses the text after the line `header` on creation. Ids stay as written, from 0 to n.

    With `lettered`, a line may start with one of DIMACS's letters. Its "n id weight" lines go to
    `node_weights`, which is indexed by the written id, if that array is given.
    """

    cdef Scanner scanner
    cdef node_t n
    cdef int values
    cdef bint lettered, weighted
    cdef node_t[:, ::1] ends
    cdef int64_t[::1] line_numbers
    cdef weight_t[::1] weights
    cdef arc_t count

    cdef readonly object tails, heads, lines
    cdef readonly node_t largest_id
    cdef readonly Tally not_numbers, bad_ids, zero_ids, missing_ids, missing_values
    cdef readonly Tally bad_node_weights, skipped_lines

    def __init__(self, bytes text, header, node_t n, int values=0, bint lettered=False, node_weights=None):
        self.scanner = Scanner(text, header.end, header.number + 1)
        self.n, self.values, self.lettered = n, values, lettered
        self.weighted = node_weights is not None
        if self.weighted:
            self.weights = node_weights
        most = min(text.count(b"\n"), len(text) // 4)  # a pair takes a line and at least four bytes
        self.ends = ends = np.empty((2, most), dtype=NODE)
        self.line_numbers = lines = np.empty(most, dtype=np.int64)
        with nogil:
            while self.scanner.more_lines():
                self._read_line()
                self.scanner.next_line()
        self.tails, self.heads = ends[:, : self.count]
        self.lines = lines[: self.count]

    cdef void _read_line(self) noexcept nogil:
        cdef uint8_t first = self.scanner.peek()
        cdef uint8_t letter = first | 0x20
        if is_digit(first):
            self._read_pair()
        elif first == NEWLINE or first == c'%' or first == c'#' or (self.lettered and letter == c'c'):
            return
        elif not self.lettered or self.scanner.text[self.scanner.position + 1] > SPACE:
            self._read_pair()
        elif letter in b"ae":
            self.scanner.skip_word()
            self._read_pair()
        elif letter == c'n':
            self.scanner.skip_word()
            if self.weighted:
                self._read_node_weight()
        elif letter in b"dvx":  # coordinates and the parameters of a generator
            self.scanner.word = self.scanner.position
            self.scanner.note(&self.skipped_lines)
        else:
            self._read_pair()

    cdef void _read_pair(self) noexcept nogil:
        cdef node_t tail = self._read_id()
        cdef node_t head = NONE if tail == NONE else self._read_id()
        if head == NONE:
            return
        self.ends[0, self.count] = tail
        self.ends[1, self.count] = head
        self.line_numbers[self.count] = self.scanner.line
        self.count += 1
        for _ in range(self.values):
            if self.scanner.peek() == NEWLINE:
                self.scanner.note(&self.missing_values)
                return
            self.scanner.skip_word()

    cdef void _read_node_weight(self) noexcept nogil:
        cdef node_t v = self._read_id()
        if v == NONE:
            return
        self.scanner.peek()
        if self.scanner.number() == WHOLE and self.scanner.whole >= 0:
            self.weights[v] = self.scanner.whole
        else:
            self.scanner.note(&self.bad_node_weights)

    cdef inline node_t _read_id(self) noexcept nogil:
        cdef int64_t listed
        if self.scanner.peek() == NEWLINE:
            self.scanner.note(&self.missing_ids)
            return NONE
        kind = self.scanner.number()
        listed = self.scanner.whole
        if kind != WHOLE or not 0 <= listed <= self.n:
            self.scanner.note(&self.not_numbers if kind == NOT_A_NUMBER else &self.bad_ids)
            return NONE
        if listed == 0:
            self.scanner.note(&self.zero_ids)
        self.largest_id = max(self.largest_id, listed)
        return listed
