"""The rows of an edge list, split as CSV does or at blanks."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t, uint8_t

from kahipy._formats.words.scanner cimport NEWLINE, SPACE, Scanner, Tally, is_blank, is_digit

cdef uint8_t QUOTE = c'"'
# Cells that only look like comments.
SPREADSHEET_ERRORS = (b"#N/A", b"#DIV/0!", b"#REF!", b"#VALUE!", b"#NAME?", b"#NUM!", b"#NULL!")


cdef struct Field:
    # Without the blanks and the quotes around it.
    Py_ssize_t start
    Py_ssize_t end
    bint quoted


@cython.final
cdef class TableLines:
    """A cursor over rows. The delimiter " " stands for any run of blanks.

    `read_edges` gives each end a key: a plain integer is its own, and the i-th other name has -1 - i.
    """

    cdef Scanner scanner
    cdef bytes text
    cdef uint8_t delimiter
    cdef bint row_ended
    cdef Field field
    cdef readonly int64_t fullest, narrowest  # the most fields in use in a row, and the fewest in all

    cdef readonly dict names
    cdef readonly object ends, lines, lone_keys
    cdef readonly Tally half_edges, ragged_rows, comments, open_quotes

    def __init__(self, bytes text, str delimiter, Py_ssize_t start=0, int64_t line=1):
        self.scanner = Scanner(text, start, line)
        self.text = text
        self.delimiter = ord(delimiter)
        self.names = {}
        self.narrowest = len(text) + 1

    def sample(self, Py_ssize_t most):
        """The next rows, comments and empty ones too, as (line, offset, is a comment, fields)."""
        rows = []
        while self.scanner.more_lines() and len(rows) < most:
            line, offset = self.scanner.line, self.scanner.position
            is_comment = self._begin_row()
            fields = []
            while self._next_field(not is_comment):
                field = self._field_bytes().decode()
                fields.append(field if self.field.quoted else field.strip())
            rows.append((line, offset, is_comment, fields))
            self.scanner.next_line()
        return rows

    def read_edges(self, int64_t tail_column, int64_t head_column):
        most = self.text.count(b"\n")
        self.ends, self.lines = np.empty((most, 2), dtype=np.int64), np.empty(most, dtype=np.int64)
        cdef int64_t[:, ::1] edges = self.ends
        cdef int64_t[::1] lines = self.lines
        cdef int64_t[2] keys
        cdef Py_ssize_t count = 0
        cdef int64_t line
        cdef int ends
        self.lone_keys = []
        while self.scanner.more_lines():
            line = self.scanner.line
            if self._begin_row():
                self.scanner.note(&self.comments)
            else:
                ends = self._read_ends(tail_column, head_column, keys)
                if ends == 2:
                    edges[count, 0], edges[count, 1], lines[count] = keys[0], keys[1], line
                    count += 1
                elif ends == 1:
                    self.lone_keys.append(keys[0])
                    self.scanner.note(&self.half_edges)
            self.scanner.next_line()
        self.ends, self.lines = self.ends[:count], self.lines[:count]

    cdef int _read_ends(self, int64_t tail_column, int64_t head_column, int64_t* keys) except -1:
        cdef int64_t column = 0, in_use = 0
        cdef int ends = 0
        while self._next_field(True):
            if self.field.end > self.field.start:
                if self.delimiter == SPACE and column >= 2 and self._starts_remark():
                    break
                in_use = column + 1
                if column == tail_column or column == head_column:
                    keys[ends] = self._key()
                    ends += 1
            column += 1
        if ends == 2:
            self._compare_width(in_use, column)
        return ends

    cdef inline void _compare_width(self, int64_t in_use, int64_t width) noexcept:
        if in_use > self.narrowest or width < self.fullest:
            self.scanner.note(&self.ragged_rows)
        else:
            self.fullest, self.narrowest = max(self.fullest, in_use), min(self.narrowest, width)

    cdef inline bint _starts_remark(self) noexcept:
        # A comment, or the attributes that networkx writes in braces.
        return not self.field.quoted and self.scanner.text[self.field.start] in b"#%{"

    cdef inline bint _begin_row(self) except -1:
        # True for a comment.
        cdef Py_ssize_t start = self.scanner.position
        cdef uint8_t first = self.scanner.peek()
        self.scanner.word = self.scanner.position
        self.scanner.position = start
        self.row_ended = first == NEWLINE
        if first == c'/':
            return self.text.startswith(b"// ", self.scanner.word)
        return first in b"#%" and not self.text.startswith(SPREADSHEET_ERRORS, self.scanner.word)

    cdef inline bint _ends_field(self, uint8_t byte) noexcept:
        return byte <= SPACE if self.delimiter == SPACE else byte == self.delimiter or byte == NEWLINE

    cdef inline Py_ssize_t _after_padding(self, Py_ssize_t position) noexcept:
        while is_blank(self.scanner.text[position]):
            if self.scanner.text[position] == self.delimiter != SPACE:
                break
            position += 1
        return position

    cdef inline bint _next_field(self, bint may_be_quoted) noexcept:
        if self.row_ended:
            return False
        cdef Py_ssize_t start = self._after_padding(self.scanner.position), end = start
        if may_be_quoted and self.scanner.text[start] == QUOTE and self._quoted_field(start):
            end = self.field.end + 1
        else:
            while not self._ends_field(self.scanner.text[end]):
                end += 1
            while end > start and is_blank(self.scanner.text[end - 1]):
                end -= 1
            self.field = Field(start, end, False)
        end = self._after_padding(end)
        self.row_ended = self.scanner.text[end] == NEWLINE
        self.scanner.position = end + (not self.row_ended and self.delimiter != SPACE)
        return True

    cdef bint _quoted_field(self, Py_ssize_t opening) noexcept:
        # False if the quote does not enclose a whole field; it is then an ordinary character.
        cdef Py_ssize_t end = opening + 1, after
        cdef int64_t newlines = 0
        while end < self.scanner.text.shape[0]:
            if self.scanner.text[end] != QUOTE:
                newlines += self.scanner.text[end] == NEWLINE
                end += 1
            elif self.scanner.text[end + 1] == QUOTE:
                end += 2
            else:
                after = end + 1 if self.delimiter == SPACE else self._after_padding(end + 1)
                if not self._ends_field(self.scanner.text[after]):
                    return False
                self.field = Field(opening + 1, end, True)
                self.scanner.line += newlines
                return True
        self.scanner.note(&self.open_quotes)
        return False

    cdef bytes _field_bytes(self):
        name = self.text[self.field.start : self.field.end]
        return name.replace(b'""', b'"') if self.field.quoted else name

    cdef inline int64_t _key(self) except? -1:
        cdef Py_ssize_t position = self.field.start, length = self.field.end - self.field.start
        cdef int64_t value = 0
        if length <= 18 and (length == 1 or self.scanner.text[position] != c'0'):
            while position < self.field.end and is_digit(self.scanner.text[position]):
                value = 10 * value + (self.scanner.text[position] - c'0')
                position += 1
            if position == self.field.end:
                return value
        name = self._field_bytes()
        key = self.names.get(name)
        if key is None:
            key = self.names[name] = -1 - len(self.names)
        return key
