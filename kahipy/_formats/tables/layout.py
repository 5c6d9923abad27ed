"""Where the edges of an edge list begin, below any title and header, and which columns hold their ends."""

import re
from typing import NamedTuple

from kahipy._files.findings import HARMLESS, Findings, quoted
from kahipy._formats.tables.column_choice import ID_WORDS
from kahipy._formats.tables.column_names import MOST_COLUMNS
from kahipy._formats.tables.sample import BLANKS, HEADING_ROWS, ID, NUMBER, Row, Sample, named_columns

Columns = tuple[int, int]

COUNTER_WORDS = ("id", "index", "no", "nr", "row", "edge", "edgeid", "edge_id", "edge id")
USUAL_HEADINGS = (*ID_WORDS, "weight", "type", "kind", "label", "length", "relation")
# What Markdown and database shells draw below a header.
RULE = re.compile(r"[:|+ ]*[-=]{2}[-=:|+ ]*|:-:?|-:")
MISSING_VALUES = ("na", "n/a", "nan", "null", "none", "inf")


class Layout(NamedTuple):
    first: Row  # of the edges
    columns: Columns
    header: Row | None
    default: Columns  # the first two, after any row numbers


def find_layout(sample: Sample, findings: Findings, given: Columns | None = None) -> Layout:
    """The columns are a first guess, from the header alone."""
    content = sample.content
    if not content or (_is_lone_header(content[-1]) and all(row.width == 1 for row in content[:-1])):
        raise findings.fatal(0, "the file lists no edges", "An edge list has two nodes on each line.")
    for index, row in enumerate(content[:-1][:HEADING_ROWS]):
        below = content[index + 1 :]
        columns = _header_columns(row, below)
        if columns and not any(_is_edge(above, columns, below) for above in content[:index]):
            return _below_named_header(row, columns, below, findings)
    return _without_named_header(sample, findings, given)


def _is_lone_header(row: Row) -> bool:
    words = [field.lower() for field in row.fields if field]
    is_usual = named_columns(row) or any(word in USUAL_HEADINGS for word in words)
    return words[0] in ("from", "source") or (len(words) > 2 and all(map(_is_word, words)) and bool(is_usual))


def _header_columns(row: Row, below: list[Row]) -> Columns | None:
    """Words like "from" and "to" make a header, unless they, or others like node1, turn up as nodes."""
    if (columns := named_columns(row)) is None:
        return None
    others = [other for other in below if other.fields != row.fields]
    if _has_other_headings(row, others, columns):
        return columns
    if min(columns) >= 2 and _is_edge(row, (0, 1), others):
        return None
    names = _names(others, columns)
    return None if set(map(_pattern, _names([row], columns))) & set(map(_pattern, names)) else columns


def _has_other_headings(row: Row, below: list[Row], columns: Columns) -> bool:
    """Whether another field is a word above numbers, or a usual heading that is no value of the table."""
    others = [column for column in range(min(row.width, MOST_COLUMNS)) if column not in columns]
    return bool(below) and any(
        _is_word(word := row.field(column))
        and (
            all(NUMBER.fullmatch(other.field(column)) for other in below)
            or (word.lower() in USUAL_HEADINGS and not any(word in other.fields for other in below))
        )
        for column in others
    )


def _pattern(name: str) -> str:
    """What node1 and node22, node A and node B, or u and x have in common."""
    return (
        re.sub(r"(?<!\d)\d+$|(?<=[a-z_ ])[A-Z]$|(?<=[_ ])[a-z]$|^[a-zA-Z]$", "#", name)
        if name[:1].isalpha()
        else name
    )


def _names(rows: list[Row], columns: Columns) -> set[str]:
    return {row.field(column) for row in rows for column in columns}


def _is_edge(row: Row, columns: Columns, below: list[Row]) -> bool:
    ends = _names([row], columns)
    return "" not in ends and (all(map(ID.fullmatch, ends)) or ends <= _names(below, columns))


def _below_named_header(header: Row, columns: Columns, data: list[Row], findings: Findings) -> Layout:
    word = header.field(columns[0]).lower()
    could_be_node = re.fullmatch(r"(?!node|vertex|id|name|v1|bus).+[01a]", word)
    if could_be_node and header.width == 2 and not ID.fullmatch(data[0].field(0)):
        cause = f"the line that starts with {quoted(header.field(0))} is taken as a header"
        findings.add(HARMLESS, header.line, cause, "If it is an edge, put the header 'from to' above it.")
    data = _below_units(data, columns, findings)
    # R writes row numbers without a heading above them.
    if all(row.width == header.width + 1 for row in data) and data[0].field(0) == "1" and _counts_up(data, 0):
        header = header._replace(fields=["", *header.fields])
        columns = (columns[0] + 1, columns[1] + 1)
    return Layout(data[0], columns, header, _after_row_numbers(header, data, _used_columns(data)))


def _below_units(data: list[Row], columns: Columns, findings: Findings) -> list[Row]:
    if len(data) > 1 and all(map(RULE.fullmatch, filter(None, data[0].fields))):
        data = data[1:]
    if len(data) > 2 and all(_is_word_above_ids(data[0], data[1:], column) for column in columns):
        cause = "the line has words above columns of numbers, and is taken as part of the header"
        findings.add(HARMLESS, data[0].line, cause)
        return data[1:]
    return data


def _is_word_above_ids(row: Row, below: list[Row], column: int) -> bool:
    return not ID.fullmatch(row.field(column)) and all(ID.fullmatch(other.field(column)) for other in below)


def _without_named_header(sample: Sample, findings: Findings, given: Columns | None) -> Layout:
    content = sample.content
    used = _used_columns(content)
    columns = given or (used[0], used[1])
    above = [row for row in sample.rows if row.line < content[0].line and row.is_comment]
    if above and sample.delimiter != BLANKS and above[-1].field(0) == "#":  # heads a column of row numbers
        return Layout(content[0], named_columns(above[-1]) or columns, None, columns)
    start, header = _heading(sample, columns, findings)
    data = content[start:] if header is None else _below_units(content[start:], columns, findings)
    columns = _after_row_numbers(header, data, used)
    return Layout(data[0], columns, header, columns)


def _used_columns(rows: list[Row]) -> list[int]:
    """At least two."""
    used = sorted({i for row in rows[-HEADING_ROWS:] for i, field in enumerate(row.fields) if field})
    return used if len(used) > 1 else [used[0], used[0] + 1]


def _after_row_numbers(header: Row | None, data: list[Row], used: list[int]) -> Columns:
    """pandas and R put no word above their index, which has gaps once rows were dropped."""
    while header and len(used) > 2:
        word = header.field(used[0]).lower()
        is_index = word == "" or word.startswith("unnamed: ")
        if not is_index and not (word in COUNTER_WORDS and _counts_up(data, used[0])):
            break
        used = used[1:]
    return used[0], used[1]


def _counts_up(rows: list[Row], column: int) -> bool:
    counter = [row.field(column) for row in rows]
    return any(counter == [str(start + step) for step in range(len(rows))] for start in (0, 1))


def _heading(sample: Sample, columns: Columns, findings: Findings) -> tuple[int, Row | None]:
    """How many rows are titles or a header in words that we do not know, and that header."""
    content = sample.content
    titles: list[Row] = []
    for index, row in enumerate(content[:-1][:HEADING_ROWS]):
        below = content[index + 1 :]
        alike_above = [other for other in content[:index] if other.width == row.width > 1]
        if _numbers_the_columns(row, below, columns):
            return index + 1, row
        if _is_edge(row, columns, below) or _names([row], columns) & _names(alike_above, columns):
            break
        if _heads_columns(row, content[:index], below, columns):
            return index + 1, row
        if len(titles) == index and _is_title(row, below, columns, sample):
            titles.append(row)
    for row in titles:
        # Several words in one field are neither an edge nor, in all likelihood, a node without one.
        if row.width > 1 or BLANKS not in row.field(0):
            cause = f"the line {quoted(sample.delimiter.join(row.fields))} is taken as a title"
            findings.add(HARMLESS, row.line, cause, "If it is data, write it like the others.")
    return len(titles), None


def _numbers_the_columns(row: Row, below: list[Row], columns: Columns) -> bool:
    """The header 0,1,2 of a data frame without column names, where it cannot be an edge like the rest."""
    numbers = [str(column) for column in range(row.width)]
    if row.width < 2 or any(other.width != row.width for other in below):
        return False
    if row.fields[: row.width] == ["", *numbers[:-1]]:
        return row.width > 2 and all(other.field(0) for other in below)
    if row.fields[: row.width] != numbers or len(below) < 2:
        return False
    return not any(map(NUMBER.fullmatch, _names(below, columns)))


def _heads_columns(row: Row, above: list[Row], below: list[Row], columns: Columns) -> bool:
    """Whether the row has words above columns of numbers, or a gap above the row numbers of pandas."""
    if (
        not row.field(0)
        and row.width in (below[0].width, len(below[0].fields))
        and row.width > 2
        and all(other.field(0) for other in below)
    ):
        return True
    candidates = range(min(row.width, MOST_COLUMNS))
    numeric = {i for i in candidates if all(NUMBER.fullmatch(other.field(i)) for other in below)}
    worded = {i for i in numeric if _is_word(row.field(i))}
    fields = row.fields[: row.width]
    if row.width == below[0].width > 2 and all(map(_is_word, fields)):
        is_usual = worded or any(field.lower() in USUAL_HEADINGS for field in fields)
        if is_usual and all(set(fields).isdisjoint(other.fields) for other in above + below):
            return True
    if any(NUMBER.fullmatch(other.field(i)) for other in above for i in worded if other.width == row.width):
        return False
    if row.width != below[0].width or (numeric & set(columns)):
        return set(columns) <= worded
    return bool(worded) and worded == numeric and not _names([row], columns) & _names(below, columns)


def _is_word(field: str) -> bool:
    return (
        any(map(str.isalpha, field)) and not NUMBER.fullmatch(field) and field.lower() not in MISSING_VALUES
    )


def _is_title(row: Row, below: list[Row], columns: Columns, sample: Sample) -> bool:
    ends = _names([row], columns)
    if "" in ends:
        return row.width == 1 or not (ends - {""}) & _names(below, columns)
    widths = {len(other.fields) for other in below}
    other_width = len(below) > 1 and len(widths) == 1 and not row.width <= min(widths) <= len(row.fields)
    words = {end for end in ends if not ID.fullmatch(end)}
    return not words & _names(below, columns) and (other_width or _alone_above_gap(row, sample))


def _alone_above_gap(row: Row, sample: Sample) -> bool:
    """Whether an empty line follows this row, and none stands between the later ones."""
    last = sample.content[-1].line
    gaps = [other.line for other in sample.rows if not any(other.fields) and row.line < other.line < last]
    return bool(gaps) and gaps == list(range(row.line + 1, row.line + 1 + len(gaps))) and last > gaps[-1] + 1
