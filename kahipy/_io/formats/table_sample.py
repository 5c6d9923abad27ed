"""The first rows of an edge list, and the delimiter that splits them best."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from kahipy._io.formats.table_lines import TableLines
from kahipy._io.text import content_lines

BLANKS = " "
# Of two that fit equally well, the earlier is less likely to be part of a name or a number.
DELIMITERS = ("\t", ";", ",", "|", BLANKS)
SAMPLE_ROWS = 1000
# Titles and a header stand within this many rows.
HEADING_ROWS = 10
NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
ID = re.compile(r"[+-]?\d+(\.\d*)?([eE][+-]?\d+)?")
EXCEL_HINT = re.compile(rb'"?sep=([\t;,| ])"?[\t;,| ]*\n')
# Column names for the two ends, in lower case and without punctuation, "node", "vertex", "id" or "name".
TAIL_WORDS = ("source", "src", "from", "start", "origin", "tail", "parent", "sender", "first", "left", "von")
HEAD_WORDS = (
    *("target", "tgt", "trg", "dst", "dest", "destination", "to", "end", "sink", "head", "child"),
    *("receiver", "recipient", "second", "right", "nach"),
)
LETTER_PAIRS = (("u", "v"), ("i", "j"), ("row", "col"), ("row", "column"))


class Row(NamedTuple):
    line: int
    offset: int
    is_comment: bool
    fields: list[str]

    @property
    def width(self) -> int:
        """The number of fields up to the last that is not empty."""
        return max((column + 1 for column, field in enumerate(self.fields) if field), default=0)

    def field(self, column: int) -> str:
        return self.fields[column] if column < len(self.fields) else ""


class Sample(NamedTuple):
    delimiter: str
    rows: list[Row]  # with comments and empty rows

    @property
    def content(self) -> list[Row]:
        return [row for row in self.rows if not row.is_comment and any(row.fields)]


def take_sample(text: bytes, *delimiters: str) -> Sample:
    if hint := EXCEL_HINT.match(text):
        return _split(text, hint[1].decode(), hint.end(), 2)
    # However long the opening comments are, only the last can be a header.
    first = next(content_lines(text), None)
    start = text.rfind(b"\n", 0, max(first.start - 1, 0)) + 1 if first else len(text)
    line = text.count(b"\n", 0, start) + 1
    return max((_split(text, delimiter, start, line) for delimiter in delimiters or DELIMITERS), key=_fitness)


def named_columns(row: Row) -> tuple[int, int] | None:
    """The columns of the two ends, if the row reads like a header that names them."""
    words = [re.sub(r"[\W_]|node|vertex|id(?![a-z])|name", "", field.lower()) for field in row.fields[:100]]
    tails = [column for column, word in enumerate(words) if word in TAIL_WORDS]
    heads = [column for column, word in enumerate(words) if word in HEAD_WORDS]
    if tails and heads:
        return tails[0], heads[0]
    for column, (first, second) in enumerate(pairwise(words)):
        numbered = first[:-1] == second[:-1] and (first[-1:], second[-1:]) in (("1", "2"), ("a", "b"))
        if (first, second) in LETTER_PAIRS or (
            numbered and re.match(r"[^\W\d]{2}|[vV]1", row.fields[column])
        ):
            return column, column + 1
    return None


def _split(text: bytes, delimiter: str, start: int, line: int) -> Sample:
    return Sample(
        delimiter, [Row(*row) for row in TableLines(text, delimiter, start, line).sample(SAMPLE_ROWS)]
    )


def _fitness(sample: Sample) -> tuple[int, ...]:
    """Evidence for a delimiter, the strongest first."""
    content = sample.content
    # The later rows are clear of any title.
    rows = content[min(len(content) // 2, HEADING_ROWS) :]
    ends = [ends for row in rows if len(ends := [field for field in row.fields if field][:2]) == 2]
    if 2 * len(ends) <= len(rows):
        return (0, sample.delimiter == BLANKS)
    widths = Counter(len(row.fields) for row in rows)
    usual_width, usual_rows = widths.most_common(1)[0]
    has_header = any(len(row.fields) == usual_width and named_columns(row) for row in content[:HEADING_ROWS])
    numeric = sum(all(map(ID.fullmatch, pair)) for pair in ends)
    attributes = sample.delimiter == BLANKS and all(row.field(2).startswith("{") for row in rows)
    tails, heads = ({row.field(column) for row in content} for column in (0, 1))
    stray_delimiters = sample.delimiter == BLANKS and any(end[-1] in ",;|" for pair in ends for end in pair)
    tabbed_names = sample.delimiter == "\t" and len(ends) == len(rows)
    return (
        1,
        not stray_delimiters,
        attributes,
        numeric if 2 * numeric > len(rows) else 0,
        tabbed_names,
        has_header,
        usual_rows == len(rows) or sample.delimiter != BLANKS,
        len(tails & heads),
    )
