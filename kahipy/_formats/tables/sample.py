"""The first rows of an edge list, and the delimiter that splits them best."""

import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

from kahipy._files.source import with_plain_blanks
from kahipy._formats.tables.column_names import named_pairs
from kahipy._formats.tables.lines import TableLines
from kahipy._formats.words.text import content_lines, lines_of

BLANKS = " "
# Of two that fit equally well, the earlier is less likely to be part of a name or a number.
DELIMITERS = ("\t", ";", ",", "|", BLANKS)
SAMPLE_ROWS = 1000
TUPLE_BYTES = 2**16
# Titles and a header stand within this many rows.
HEADING_ROWS = 10
NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?")
ID = re.compile(r"[+-]?\d+(\.\d*)?([eE][+-]?\d+)?")
EXCEL_HINT = re.compile(rb'"?sep=([\t;,| ])"?[\t;,| ]*\n')
# A name as Python prints a tuple, up to two levels deep. networkx writes the nodes of a grid so.
TUPLE = rb'\((?=[^"\n]{0,200}, )(?:[^()"\n]|\([^()"\n]{0,200}\)){1,200}\)'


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
    content: list[Row]  # without them


def take_sample(text: bytes) -> Sample:
    if hint := EXCEL_HINT.match(text):
        return _split(text, hint[1].decode(), skipped_lines=1)
    # However long the opening comments are, only the last can be a header.
    first = next(content_lines(text), None)
    skipped_lines = max(first.number - 2, 0) if first else 0
    present = (delimiter for delimiter in DELIMITERS if delimiter == BLANKS or delimiter.encode() in text)
    return max((_split(text, delimiter, skipped_lines) for delimiter in present), key=_fitness)


def with_quoted_tuples(text: bytes) -> bytes:
    """(0, 1) is one name, although it holds two delimiters."""
    start = text[:TUPLE_BYTES]
    if b"(" not in start or not re.search(rb"(?m)^ *" + TUPLE + rb"[\t;,| \n]", start):
        return text
    return re.sub(rb"(?<![^\t;,| \n])" + TUPLE + rb"(?=[\t;,| \n])", rb'"\g<0>"', text)


def named_columns(row: Row) -> tuple[int, int] | None:
    """The columns of the two ends, if the row reads like a header that names them."""
    return next((pair.columns for pair in named_pairs(row.fields) if pair.makes_header), None)


def _split(text: bytes, delimiter: str, skipped_lines: int) -> Sample:
    if delimiter == BLANKS:
        text = with_plain_blanks(text)
    start = next(islice(lines_of(text), skipped_lines, None), None)
    lines = TableLines(text, delimiter, start.start if start else len(text), skipped_lines + 1)
    rows = [
        Row(line, offset, is_comment, [field.strip() for field in fields])
        for line, offset, is_comment, fields in lines.sample(SAMPLE_ROWS)
    ]
    return Sample(delimiter, rows, [row for row in rows if not row.is_comment and any(row.fields)])


def _fitness(sample: Sample) -> tuple[int, ...]:
    """Evidence for a delimiter, the strongest first."""
    content = sample.content
    # The later rows are clear of any title.
    rows = content[min(len(content) // 2, HEADING_ROWS) :]
    ends = [ends for row in rows if len(ends := [field for field in row.fields if field][:2]) == 2]
    if not ends or 2 * len(ends) < len(rows):
        return (0, sample.delimiter == BLANKS)
    widths = Counter(len(row.fields) for row in rows)
    usual_width, usual_rows = widths.most_common(1)[0]
    has_header = any(len(row.fields) == usual_width and named_columns(row) for row in content[:HEADING_ROWS])
    numeric = sum(all(map(ID.fullmatch, pair)) for pair in ends)
    attributes = sample.delimiter == BLANKS and all(row.field(2).startswith("{") for row in rows)
    tails, heads = ({row.field(column) for row in content} for column in (0, 1))
    stray_delimiters = sample.delimiter == BLANKS and any(end[-1] in ",;|" for pair in ends for end in pair)
    tabbed_names = sample.delimiter == "\t" and len(ends) == len(rows)
    # "1 2<TAB>0.5" is an edge and a weight, but "1 200<TAB>35" beside "7<TAB>35" has a blank in its id.
    tabs_alone = tabbed_names and any(BLANKS not in tail for tail, _ in ends)
    return (
        1,
        not stray_delimiters,
        # A header that fits every row outweighs tabs, which may stand inside names.
        has_header and usual_rows == len(rows) and sample.delimiter != BLANKS,
        attributes,
        tabs_alone,
        numeric if 2 * numeric > len(rows) else 0,
        tabbed_names,
        has_header,
        usual_rows == len(rows) or sample.delimiter != BLANKS,
        4 * len(ends) > 3 * len(rows),
        len(tails & heads),
    )
