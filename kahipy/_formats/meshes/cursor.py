"""Taking words, lines and arrays of numbers from a file in turn, as text or in binary."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from kahipy._errors import InputError
from kahipy._files.findings import Findings, quoted
from kahipy._formats.words.numbers import leading_numbers

Integers = NDArray[np.int64]
DAMAGED = "The file may be damaged or cut short."
WORD = re.compile(rb"\S+")


def spans(firsts: Integers, sizes: Integers) -> Integers:
    """The ranges of these starts and sizes, one after the other."""
    ends = np.cumsum(sizes)
    return np.asarray(np.repeat(firsts - ends + sizes, sizes) + np.arange(ends[-1] if len(ends) else 0))


def whole(numbers: NDArray[Any]) -> Integers:
    integers = numbers.astype(np.int64)
    if numbers.dtype.kind == "f" and (wrong := numbers[integers != numbers]).size:
        raise ValueError(f"expected a whole number, not {wrong[0]}")
    return integers


class Rows(NamedTuple):
    """Lines of numbers, which may differ in length."""

    values: NDArray[np.float64]
    starts: Integers

    @property
    def widths(self) -> Integers:
        return np.diff(self.starts)

    def reals(self, first: int | Integers, sizes: int | Integers) -> NDArray[np.float64]:
        """From each row `sizes` numbers, from column `first` on."""
        widths = self.widths
        if np.any((sizes < 0) | (first < 0) | (first > widths) | (sizes > widths - first)):
            raise ValueError("a line has too few numbers")
        return self.values[spans(self.starts[:-1] + first, np.broadcast_to(sizes, len(widths)))]

    def integers(self, first: int | Integers, sizes: int | Integers = 1) -> Integers:
        return whole(self.reals(first, sizes))

    def table(self, first: int, width: int) -> NDArray[np.float64]:
        return self.reals(first, width).reshape(-1, width)


class Cursor:
    """Whatever is asked for is there, or an error is raised before anything is allocated for it."""

    def __init__(self, data: bytes, findings: Findings, comment: bytes = b"#") -> None:
        self.data = data if data.endswith(b"\n") else data + b"\n"
        self.findings = findings
        self.position = 0
        self.byte_order = ""  # "<" or ">" while the numbers are binary
        self._size = len(data)
        self._comment = comment
        self._gap = re.compile(rb"\s*(?:" + re.escape(comment) + rb".*\s*)*")

    @property
    def bytes_left(self) -> int:
        return self._size - self.position

    def fault(self, cause: str, remedy: str = DAMAGED) -> InputError:
        before = max(min(self.position, self._size) - 1, 0)
        line = 0 if self.byte_order else self.data.count(b"\n", 0, before) + 1
        return self.findings.fatal(line, cause, remedy)

    def peek(self) -> bytes:
        """The next word; none at the end."""
        gap = self._gap.match(self.data, self.position)
        self.position = gap.end() if gap else self.position
        word = WORD.match(self.data, self.position)
        return word[0] if word else b""

    def word(self) -> bytes:
        if not (word := self.peek()):
            raise self.fault("the file ends too early")
        self.position += len(word)
        return word

    def line(self) -> bytes:
        """The next line that is neither empty nor a comment."""
        if not self.peek():
            raise self.fault("the file ends too early")
        return self.rest_of_line()

    def rest_of_line(self) -> bytes:
        start, self.position = self.position, self.data.find(b"\n", self.position) + 1 or len(self.data)
        return self.data[start : self.position].strip()

    def expect(self, word: bytes) -> None:
        if (found := self.word()).lower() != word.lower():
            raise self.fault(f"expected {word.decode()}, not {quoted(found)}")

    def expect_end(self) -> None:
        if self.peek():
            raise self.fault(f"{quoted(self.word())} is more than the counts announce", "Check the header.")

    def numbers(self, count: int, dtype: DTypeLike = "f8") -> NDArray[Any]:
        """`dtype` is that of a binary file."""
        if count < 0:
            raise self.fault(f"the count {count} is negative")
        if self.byte_order:
            dtype = np.dtype(dtype).newbyteorder(">" if self.byte_order == ">" else "<")
            start, self.position = self.position, self.position + count * dtype.itemsize
            if self.position > self._size:
                raise self.fault("the file ends too early")
            return np.frombuffer(self.data, dtype, count, start)
        values = self._scan(count, len(self.data)).values if count else np.empty(0)
        if len(values) < count:
            raise self._lacking(f"{len(values)} of {count} numbers")
        return values

    def integers(self, count: int, dtype: DTypeLike = "i4") -> Integers:
        return whole(self.numbers(count, dtype))

    def integer(self, dtype: DTypeLike = "i4") -> int:
        return int(self.integers(1, dtype)[0])

    def records(self, count: int, *fields: tuple[str, int]) -> list[NDArray[Any]]:
        """For each field, which is a binary type and a width, a table with a row from each record."""
        if self.byte_order:
            records = self.numbers(count, [("", dtype, (width,)) for dtype, width in fields])
            return [records[name] for name in records.dtype.names or ()]
        ends = np.cumsum([width for _, width in fields]).tolist()
        return np.split(self.numbers(count * ends[-1]).reshape(count, ends[-1]), ends[:-1], axis=1)

    def rows(self, count: int | None = None) -> Rows:
        """So many lines of text, or all up to the next word."""
        rows = self._scan(len(self.data), len(self.data) if count is None else max(count, 0))
        if count is not None and len(rows.starts) - 1 != count:
            raise self._lacking(f"{len(rows.starts) - 1} of {count} lines")
        return rows

    def _scan(self, most: int, most_rows: int) -> Rows:
        size = len(self.data)
        values, starts, self.position = leading_numbers(
            self.data, self.position, min(most, size), min(most_rows, size), ord(self._comment)
        )
        return Rows(values, starts)

    def _lacking(self, share: str) -> InputError:
        found = f"{quoted(self.word())} stands" if self.peek() else "the file ends"
        return self.fault(f"{found} after {share}")
