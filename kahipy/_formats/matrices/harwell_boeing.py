"""Harwell-Boeing and Rutherford-Boeing files: a matrix by columns, in Fortran's fixed-width fields.

scipy reads only the real, unsymmetric and assembled kind.
"""

import re
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NODE
from kahipy._files.findings import Findings, quoted
from kahipy._files.source import Source, with_plain_blanks
from kahipy._formats.marks import harwell_boeing_header
from kahipy._formats.words.numbers import whole_words
from kahipy._formats.words.text import LONGEST_COUNT, counts_in, lines_of
from kahipy._graph import Graph
from kahipy._graph.building import graph_of_mesh
from kahipy._graph.edges import arc_tails
from kahipy._graph.records import Mesh, Pattern
from kahipy._graph.sparse import graph_from_entries, not_square

DAMAGED = "The file may be damaged or cut short."


class Sections:
    """The lines below the header, taken in turn."""

    def __init__(self, text: bytes, start: int, findings: Findings) -> None:
        self._lines = lines_of(text, start, text.count(b"\n", 0, start) + 1)
        self._findings = findings
        self.line = 0

    def take(self, count: int) -> list[bytes]:
        lines = list(islice(self._lines, min(count, 2**62)))
        if len(lines) < count:
            raise self._findings.fatal(0, "the file has fewer lines than its header announces", DAMAGED)
        self.line = lines[0].number if lines else self.line
        return [line.text for line in lines]

    def numbers(self, lines: int, width: int, count: int, most: int, what: str) -> NDArray[np.int64]:
        """Counted from 0. Fields may touch, and some writers ignore the width that they announce."""
        rows = self.take(lines)
        numbers, _, faults = whole_words(b"\n".join([*rows, b""]), 0, 1)
        if faults["times"] or len(numbers) != count:
            fields = (row[i : i + width] for row in rows for i in range(0, len(row), width))
            numbers, _, faults = whole_words(b" ".join([*fields, b"\n"]), 0, 1)
        if faults["times"] or len(numbers) != count:
            raise self._findings.fatal(self.line, f"expected {count} {what} from this line on", DAMAGED)
        if count and not 1 <= numbers.min() <= numbers.max() <= most:
            raise self._findings.fatal(self.line, f"the {what} must run from 1 to {most}", DAMAGED)
        return numbers - 1


def read(source: Source, findings: Findings, pattern: Pattern | None = None) -> Graph:
    text = with_plain_blanks(source.data)
    header = harwell_boeing_header(text)
    if header is None or max(map(len, (header[1] + header[3]).split())) > LONGEST_COUNT:
        remedy = "It has a title, counts of lines, a type such as RUA with the size, and Fortran formats."
        raise findings.fatal(1, "expected the header of a Harwell-Boeing or Rutherford-Boeing file", remedy)
    line = text.count(b"\n", 0, header.start(2)) + 1
    cards, kind = counts_in(header[1].split()), header[2].lower().decode()
    rows, columns, entries = counts_in(header[3].split())[:3]
    widths = [int(width) for width in re.findall(rb"(?i)\([^()]*?i *([1-9]\d?)", header[4])]
    if len(widths) < 2:
        raise findings.fatal(line + 1, f"expected two formats like (16I5), not {quoted(header[4])}")
    is_elemental = kind[2] == "e"
    if is_elemental and (pattern or kind[1] == "r"):
        raise findings.fatal(
            line, "a matrix of elements must be square, and takes no --pattern", "Assemble it."
        )
    if rows != columns and not is_elemental and (pattern is None or kind[1] in "shz"):
        raise findings.fatal(line, not_square((rows, columns)))
    findings.check_announced_nodes(line, max(rows, columns))
    sections = Sections(text, header.end(), findings)
    sections.take(len(cards) > 4 and cards[4] > 0)  # describes the right-hand sides
    starts = sections.numbers(cards[1], widths[0], columns + 1, entries + 1, "column pointers")
    if starts[0] != 0 or starts[-1] != entries or np.any(np.diff(starts) < 0):
        raise findings.fatal(sections.line, f"the column pointers must rise from 1 to {entries + 1}", DAMAGED)
    indices = sections.numbers(cards[2], widths[1], entries, rows, "row indices")
    if is_elemental:
        return graph_of_mesh(rows, Mesh(starts, indices.astype(NODE)))
    return graph_from_entries((rows, columns), indices, arc_tails(starts), pattern, kind[1] in "shz", 1)
