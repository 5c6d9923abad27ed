"""Plain rows of numbers."""

import numpy as np

from libc.stdint cimport int64_t, uint8_t

from kahipy._formats.words.scanner cimport NEWLINE, NOT_A_NUMBER, WHOLE, Scanner, Tally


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
