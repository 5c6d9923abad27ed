"""Files that split into two columns like an edge list, but whose lines are no edges."""

from kahipy._files.findings import Findings
from kahipy._formats.tables.sample import BLANKS, ID, NUMBER, SAMPLE_ROWS, Row, Sample, named_columns

ONE_EDGE_A_LINE = "Write one edge on each line, under the header 'from to'."


def refuse_lookalikes(sample: Sample, findings: Findings) -> None:
    if not (content := sample.content):
        return
    shapes = (
        (is_adjacency_matrix(content), "an adjacency matrix", "Or use the Matrix Market format."),
        (_is_adjacency_list(content), "an adjacency list", ""),
        (_is_trivial_graph_format(sample), "the Trivial Graph Format", ""),
        (_is_bracketed(content), "pairs in brackets", "Leave the brackets out."),
    )
    for fits, shape, more in shapes:
        if fits:
            cause = f"this looks like {shape}, not like a list of edges"
            raise findings.fatal(content[0].line, cause, f"{ONE_EDGE_A_LINE} {more}")
    if sample.delimiter == BLANKS and all(row.fields[-1].endswith("}") for row in content):
        for row in content:
            if "{}" in row.fields[3:] and not NUMBER.fullmatch(row.fields[2]):
                cause = "the line has more than two words before its braces, so the names hold blanks"
                raise findings.fatal(row.line, cause, "Write the file with a tab as its delimiter.")


def is_adjacency_matrix(rows: list[Row]) -> bool:
    """Whether the rows are a square of numbers: all 0 or 1, symmetric, or named alike on two sides."""
    if len(rows) < 3 or rows[-1].width < 3 or names_ends(rows[0]):
        return False
    square = all(len(row.fields) in (len(rows), len(rows) - 1) for row in rows)
    inner = {field for row in rows[1:] for field in row.fields[1:]}
    if not (square or rows[-1].width > SAMPLE_ROWS // 2) or not all(map(ID.fullmatch, inner)):
        return False
    labelled = rows[0].fields[1 - len(rows) :] == [row.field(0) for row in rows[1:]]
    is_symmetric = _is_symmetric(rows) or (len(rows) > 3 and _is_symmetric(rows[1:]))
    return {float(field) for field in inner} <= {0, 1} or labelled or is_symmetric


def names_ends(row: Row) -> bool:
    """Headings that only count, such as V1, V2, V3, do not."""
    return bool(named_columns(row)) and len({field.rstrip("0123456789") for field in row.fields[-3:]}) > 1


def _is_symmetric(rows: list[Row]) -> bool:
    """With one value all along the diagonal."""
    hollow = len({row.field(i) for i, row in enumerate(rows)}) == 1
    return hollow and all(row.field(j) == rows[j].field(i) for i, row in enumerate(rows) for j in range(i))


def _is_adjacency_list(rows: list[Row]) -> bool:
    """As "node: neighbours", or as networkx writes one with a line for each neighbour and its attributes."""
    if len(rows) < 2:
        return False
    is_multiline = rows[0].field(1).isdigit() and any(row.fields[1:] == ["{}"] for row in rows)
    return is_multiline or all(row.field(0).endswith(":") for row in rows)


def _is_trivial_graph_format(sample: Sample) -> bool:
    """Each node with a label, a line with only #, then the edges."""
    first = sample.content[0].line
    mark = next((row.line for row in sample.rows if row.fields == ["#"] and row.line > first), 0)
    nodes = [row for row in sample.content if row.line < mark]
    ids = {row.field(0) for row in nodes}
    ends = {end for row in sample.content[len(nodes) :] for end in row.fields[:2]} if nodes else set()
    return (
        bool(ends)
        and ends <= ids
        and len(ids) == len(nodes)
        and not any(row.field(1) in ids for row in nodes)
    )


def _is_bracketed(rows: list[Row]) -> bool:
    return all(
        row.field(0).startswith(("(", "[")) and not {")", "]"} & set(row.field(0)) and row.width > 1
        for row in rows
    )
