"""Plain rows of numbers."""

import re

import numpy as np

from libc.math cimport NAN
from libc.stdint cimport int64_t, uint8_t

from kahipy._formats.words.scanner cimport NEWLINE, NOT_A_NUMBER, WHOLE, Scanner, Tally

LIKE_NUMBER = re.compile(rb"(?i)[-+]?(?:nan|inf|infinity|[\d.]+[de]?[-+]?\d+)")


def parse_column(bytes text):
    """The numbers of a text with one whole number on each line that is not empty; None for any other."""
    numbers = np.empty(len(text) // 2, dtype=np.int64)
    cdef int64_t[::1] values = numbers
    cdef Scanner scanner = Scanner(text)
    cdef Py_ssize_t count = 0
    while scanner.more_lines():
        if scanner.peek() != NEWLINE:
            if scanner.number() != WHOLE or scanner.peek() != NEWLINE:
                return None
            values[count] = scanner.whole
            count += 1
        scanner.next_line()
    return numbers[:count]


def nonzero_words(bytes text, Py_ssize_t start, int64_t line):
    """For each number from `start` on, whether it differs from 0; and the tally of other words."""
    flags = np.empty(len(text) // 2, dtype=np.uint8)
    cdef uint8_t[::1] nonzero = flags
    cdef Scanner scanner = Scanner(text, start, line)
    cdef Py_ssize_t count = 0
    cdef Tally not_numbers = Tally(0, 0, 0)
    while scanner.more_lines():
        while scanner.peek() not in b"\n%":
            if scanner.number() != NOT_A_NUMBER:
                nonzero[count] = scanner.real != 0
            elif text[scanner.word : scanner.position].lstrip(b"+-").lower() in (b"nan", b"inf", b"infinity"):
                nonzero[count] = True
            else:
                scanner.note(&not_numbers)
            count += 1
        scanner.next_line()
    return flags[:count], not_numbers


def whole_words(bytes text, Py_ssize_t start, int64_t line):
    """The numbers from `start` on, the line of each, and the tally of words that are no count.

    A word that starts with % or # begins a comment.
    """
    numbers, line_numbers = np.empty((2, len(text) // 2), dtype=np.int64)
    cdef int64_t[::1] values = numbers, lines = line_numbers
    cdef Scanner scanner = Scanner(text, start, line)
    cdef Py_ssize_t count = 0
    cdef Tally faults = Tally(0, 0, 0)
    with nogil:
        while scanner.more_lines():
            while scanner.peek() not in b"\n%#":
                if scanner.number() == WHOLE and scanner.whole >= 0:
                    values[count], lines[count] = scanner.whole, scanner.line
                    count += 1
                else:
                    scanner.note(&faults)
            scanner.next_line()
    return numbers[:count], line_numbers[:count], faults


def leading_numbers(bytes text, Py_ssize_t start, Py_ssize_t most, Py_ssize_t most_rows, uint8_t comment):
    """The numbers from `start` up to the first other word, within `most` numbers and `most_rows` lines.

    Also where each line's numbers start and the last line's end, and the offset after them. Empty lines do
    not count. What only resembles a number, such as nan, inf or Fortran's 1.5D3, is NaN.
    """
    most = min(most, (len(text) - start) // 2)
    numbers, offsets = np.empty(most), np.zeros(min(most, most_rows) + 1, dtype=np.int64)
    cdef double[::1] values = numbers
    cdef int64_t[::1] starts = offsets
    cdef Scanner scanner = Scanner(text, start)
    cdef Py_ssize_t count = 0, rows = 0
    cdef bint stopped = False
    while not stopped and rows < most_rows and scanner.more_lines():
        while scanner.peek() != NEWLINE and scanner.peek() != comment:
            if count == most:
                stopped = True
                break
            if scanner.number() != NOT_A_NUMBER:
                values[count] = scanner.real
            elif LIKE_NUMBER.fullmatch(text, scanner.word, scanner.position):
                values[count] = NAN
            else:
                scanner.position, stopped = scanner.word, True
                break
            count += 1
        if count > starts[rows]:
            rows += 1
            starts[rows] = count
        if not stopped:
            scanner.next_line()
            stopped = count == most
    return numbers[:count], offsets[: rows + 1], scanner.position


def record_starts(const int64_t[::1] words, Py_ssize_t start, Py_ssize_t most, int before, int stride):
    """Where each of at most `most` whole records starts, and where the last ends.

    A record is `before` words, a count, and `stride` words that many times. No word is negative.
    """
    offsets = np.empty(min(most, words.shape[0]) + 1, dtype=np.int64)
    cdef int64_t[::1] starts = offsets
    cdef Py_ssize_t records = 0, left
    starts[0] = start
    while records < most:
        left = words.shape[0] - (start + before + 1)
        if left < 0 or words[start + before] > left // stride:
            break
        start += before + 1 + stride * words[start + before]
        records += 1
        starts[records] = start
    return offsets[: records + 1]
