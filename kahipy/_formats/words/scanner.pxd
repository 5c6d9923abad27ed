cimport cython
from libc.stdint cimport int64_t, uint8_t

cdef enum:
    NEWLINE = 10
    SPACE = 32  # every other byte up to this one is a blank too

cdef enum Number:
    WHOLE  # in `whole`, which saturates at 2**62, and in `real`
    FRACTIONAL  # in `real`
    NOT_A_NUMBER


cdef struct Tally:
    # How often a fault occurred, and the line and the offset of its first word.
    int64_t times
    int64_t line
    Py_ssize_t offset


cdef inline bint is_blank(uint8_t byte) noexcept nogil:
    return byte <= SPACE and byte != NEWLINE


cdef inline bint is_digit(uint8_t byte) noexcept nogil:
    return <uint8_t>(byte - c'0') < 10


@cython.final
cdef class Scanner:
    # A cursor in text that ends with a newline. Only next_line passes one, so no other step can
    # leave the text, provided that it starts while more_lines() holds.
    cdef const uint8_t[::1] text
    cdef Py_ssize_t position
    cdef Py_ssize_t word  # where the last number began
    cdef int64_t line
    cdef int64_t whole
    cdef double real
    cdef Tally decimals  # whole numbers spelled like 2.0 or 1e3

    cdef Number _spelled_out_number(self) noexcept nogil

    cdef inline bint more_lines(self) noexcept nogil:
        return self.position < self.text.shape[0]

    cdef inline uint8_t peek(self) noexcept nogil:
        # Skip blanks, and give the byte after them.
        cdef Py_ssize_t position = self.position
        while is_blank(self.text[position]):
            position += 1
        self.position = position
        return self.text[position]

    cdef inline void skip_word(self) noexcept nogil:
        cdef Py_ssize_t position = self.position
        while self.text[position] > SPACE:
            position += 1
        self.position = position

    cdef inline void next_line(self) noexcept nogil:
        cdef Py_ssize_t position = self.position
        while self.text[position] != NEWLINE:
            position += 1
        self.position = position + 1
        self.line += 1

    cdef inline Number number(self) noexcept nogil:
        # Read the word that peek() has found. Up to 18 plain digits cannot overflow.
        cdef Py_ssize_t position = self.position
        cdef size_t value = 0
        self.word = position
        while is_digit(self.text[position]):
            value = 10 * value + (self.text[position] - c'0')
            position += 1
        if self.text[position] > SPACE or not 0 < position - self.word <= 18:
            return self._spelled_out_number()
        self.position = position
        self.whole = value
        self.real = self.whole
        return WHOLE

    cdef inline void note(self, Tally* tally) noexcept nogil:
        if tally.times == 0:
            tally.line = self.line
            tally.offset = self.word
        tally.times += 1
