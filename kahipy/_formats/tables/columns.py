"""Settling on the two columns of an edge list, once the place of its header is known."""

from itertools import pairwise

from kahipy._files.findings import HARMLESS, Findings
from kahipy._formats.options import ColumnChoice
from kahipy._formats.tables.column_choice import choose_columns
from kahipy._formats.tables.column_names import MOST_COLUMNS, NODES, further_ends, named_pairs
from kahipy._formats.tables.column_values import Values
from kahipy._formats.tables.given_columns import by_name, by_position, no_such_columns
from kahipy._formats.tables.layout import Layout, find_layout
from kahipy._formats.tables.lines import TableLines
from kahipy._formats.tables.sample import BLANKS, HEADING_ROWS, Row, Sample

# A large table is judged by stretches from all over it, since its start may be sorted.
STRETCHES, STRETCH_ROWS = 16, 100


def guessed_layout(text: bytes, sample: Sample, findings: Findings) -> Layout:
    layout = find_layout(sample, findings)
    names, width = _names(sample, layout), _width(sample, layout)
    pairs = named_pairs(names)
    is_plain = len(pairs) == 1 and pairs[0].certainty >= NODES and pairs[0].columns == layout.columns
    if width <= 2:
        return layout
    values = None
    if _is_short(sample, layout):
        # R writes no heading above its row names, but a heading may be missing above weights too.
        values = _values(text, sample, layout, width)
        names = [] if _fits_when_shifted(values, layout) else names
    elif is_plain and not further_ends(names, layout.columns):
        return layout
    if values is None:
        values = _values(text, sample, layout, width)
    in_use = max(sum(column.is_filled for column in values.columns), sum(map(bool, names)))
    if in_use <= 2 or max(layout.default) >= width:
        return layout
    choice = choose_columns(names, values, layout.default)
    if choice.doubt:
        remedy = choice.remedy(names, "--columns={},{}")
        findings.add(HARMLESS, (layout.header or layout.first).line, choice.doubt, remedy)
    return layout._replace(columns=choice.columns)


def given_layout(text: bytes, sample: Sample, given: ColumnChoice, findings: Findings) -> Layout:
    """Numbers are positions, unless one is 0, which can only be a name."""
    content = sample.content
    if positions := by_position(given):
        layout = find_layout(sample, findings, positions)
        if (named := by_name(given, _names(sample, layout))) and named != positions:
            cause = f"{given[0]} and {given[1]} are taken as positions from 1, though they are names too"
            remedy = f"For the columns of these names, use --columns={named[0] + 1},{named[1] + 1}."
            findings.add(HARMLESS, (layout.header or layout.first).line, cause, remedy)
        if positions[1] < _width(sample, layout):
            return layout._replace(columns=positions)
    else:
        for row, below in pairwise(content[: HEADING_ROWS + 1]):
            if named := by_name(given, row.fields):
                layout = Layout(below, named, row, named)
                width = _width(sample, layout)
                shift = _is_short(sample, layout) and _fits_when_shifted(
                    _values(text, sample, layout, width), layout
                )
                return layout._replace(columns=(named[0] + shift, named[1] + shift))
        layout = find_layout(sample, findings)
        if named := by_name(given, _names(sample, layout)):
            return layout._replace(columns=named)
    cause = no_such_columns(given, _names(sample, layout), _width(sample, layout))
    raise findings.fatal((layout.header or layout.first).line, cause)


def _data(sample: Sample, layout: Layout) -> list[Row]:
    return [row for row in sample.content if row.line >= layout.first.line]


def _width(sample: Sample, layout: Layout) -> int:
    rows = [row.fields for row in _data(sample, layout)]
    if max(map(len, rows)) > 2:
        rows = [_without_remark(fields, sample.delimiter) for fields in rows]
    return min(max(map(len, rows)), MOST_COLUMNS)


def _without_remark(fields: list[str], delimiter: str) -> list[str]:
    if delimiter == BLANKS:
        for column in range(2, len(fields)):
            if fields[column].startswith(("#", "%", "{")):
                return fields[:column]
    return fields


def _names(sample: Sample, layout: Layout) -> list[str]:
    """The header, or else a comment just above the data that has a word for each column."""
    if layout.header is not None:
        return layout.header.fields
    above = [row for row in sample.rows if row.line < layout.first.line and any(row.fields)]
    if not above or not above[-1].is_comment:
        return []
    first, *rest = above[-1].fields
    for fields in ([first.lstrip("#%/ "), *rest], rest):
        if fields and (fields[0] or sample.delimiter != BLANKS) and len(fields) == len(layout.first.fields):
            return fields
    return []


def _is_short(sample: Sample, layout: Layout) -> bool:
    header = layout.header
    return header is not None and all(row.width == len(header.fields) + 1 for row in _data(sample, layout))


def _fits_when_shifted(values: Values, layout: Layout) -> bool:
    shifted = (layout.columns[0] + 1, layout.columns[1] + 1)
    return (
        shifted[1] < len(values.columns)
        and values.columns[0].is_unique
        and values.score(shifted) > values.score(layout.columns) / 2
        and not values.loops(shifted) > values.loops(layout.columns)
    )


def _values(text: bytes, sample: Sample, layout: Layout, width: int) -> Values:
    start = layout.first.offset
    step = (len(text) - start) // STRETCHES
    data = _data(sample, layout)
    length = STRETCH_ROWS * (data[-1].offset - start) // len(data)
    partial = step > length > 0 and len(data) > STRETCH_ROWS
    if partial:
        starts = [start, *(text.find(b"\n", start + i * step) + 1 for i in range(1, STRETCHES))]
        stretches = (text[first : first + length] for first in starts)
        text, start = b"".join(stretch[: stretch.rfind(b"\n") + 1] for stretch in stretches), 0
    header = layout.header.fields if layout.header else None
    rows = [
        fields
        for _, _, is_comment, fields in TableLines(text, sample.delimiter, start).sample(len(text))
        if not is_comment and any(fields) and fields != header
    ]
    return Values(rows or [row.fields for row in data], width, partial)
