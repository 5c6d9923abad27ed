"""Edge lists whose lines differ in length. Reading two nodes from each is right only for some."""

from kahipy._files.findings import AMBIGUOUS, FATAL, HARMLESS, Findings, Tally
from kahipy._formats.tables.layout import Layout
from kahipy._formats.tables.sample import BLANKS, ID, NUMBER, Sample

CAUSE = "the lines differ in their number of fields"


def note_ragged_rows(ragged: Tally, sample: Sample, layout: Layout, chosen: bool, findings: Findings) -> None:
    """`chosen` says that the user has named the columns."""
    line, times = ragged["line"], ragged["times"]
    rows = [row.fields[: row.width] for row in sample.content if row.line >= layout.first.line]
    ends = {fields[column] for fields in rows for column in layout.columns if column < len(fields)}
    extras = [field for fields in rows for field in fields[max(layout.columns) + 1 :]]
    are_ids = all(map(ID.fullmatch, ends))
    choice = "--columns={},{}".format(*(column + 1 for column in layout.columns))
    otherwise = f"If the ends are in the same columns on every line, say so with {choice}."
    if layout.header is not None and sample.delimiter != BLANKS and _overflow_in_apostrophes(rows, layout):
        return
    if chosen:
        findings.add(HARMLESS, line, CAUSE, "The given columns are read from each.", times)
    elif layout.header is None and _are_lists(rows, extras):
        cause = f"{CAUSE}, as in an adjacency list, a hypergraph or a mesh"
        remedy = "Write one edge on each line, or name the format with --format."
        findings.add(FATAL, line, cause, f"{remedy} {otherwise}", times)
    elif (
        are_ids
        or (extras and all(map(NUMBER.fullmatch, extras)) and not any(map(NUMBER.fullmatch, ends)))
        or (findings.repair and (sample.delimiter != BLANKS or len({len(fields) for fields in rows}) <= 3))
    ):
        findings.add(AMBIGUOUS, line, CAUSE, "read only two nodes from each line", times)
    else:
        remedy = "Put names that hold the delimiter in double quotes, or name the format with --format."
        findings.add(FATAL, line, CAUSE, f"{remedy} {otherwise}", times)


def _overflow_in_apostrophes(rows: list[list[str]], layout: Layout) -> bool:
    """Some exports quote a geometry as 'LINESTRING (0 0, 1 1)'. Right of the ends, it shifts nothing."""
    assert layout.header is not None
    after = max(layout.columns) + 1
    long_rows = [fields for fields in rows if len(fields) > len(layout.header.fields)]
    return bool(long_rows) and all(
        not any(field.startswith("'") for field in fields[:after])
        and any(field.startswith("'") and not field.endswith("'") for field in fields[after:])
        for fields in long_rows
    )


def _are_lists(rows: list[list[str]], extras: list[str]) -> bool:
    """Whether the further fields are nodes as well, rather than a weight that some edges have."""
    widths, leading = {len(fields) for fields in rows}, {field for fields in rows for field in fields[:2]}
    one_line_each = len({fields[0] for fields in rows}) == len(rows)
    if not extras or not (len(widths) > 2 or one_line_each or min(widths) > 2):
        return False
    if all(field.rstrip(":").isdigit() for fields in rows for field in fields) and len(widths) > 2:
        return True
    return 2 * sum(field in leading for field in extras) >= len(extras)
