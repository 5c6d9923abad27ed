"""Edge lists as SNAP, networkx and spreadsheets write them: two ids or names on each line."""

import numpy as np
from numpy.typing import NDArray

from kahipy._files.findings import AMBIGUOUS, FATAL, HARMLESS, Findings, quoted
from kahipy._files.source import Source, with_plain_blanks
from kahipy._files.text import counts_in
from kahipy._formats import pairs
from kahipy._formats.node_names import number_nodes
from kahipy._formats.odd_names import odd_names
from kahipy._formats.table_layout import MISSING_VALUES, Layout, find_layout
from kahipy._formats.table_lines import SPREADSHEET_ERRORS, TableLines
from kahipy._formats.table_sample import BLANKS, ID, Sample, is_adjacency_matrix, take_sample
from kahipy._graph import Graph


def read(source: Source, findings: Findings) -> Graph:
    sample = take_sample(source.data)
    if is_adjacency_matrix(sample.content):
        raise findings.fatal(
            sample.content[0].line,
            "this looks like an adjacency matrix, not like a list of edges",
            "Write one edge on each line under the header 'from to', or use the Matrix Market format.",
        )
    layout = find_layout(sample, findings)
    text = with_plain_blanks(source.data) if sample.delimiter == BLANKS else source.data
    table = _read_table(text, sample.delimiter, layout)
    if not source.format_given and layout.header is None and _starts_with_counts(table, layout):
        cause = "the line could be the numbers of nodes and edges, or with --format=edgelist an edge"
        findings.add(AMBIGUOUS, layout.first.line, cause, "skip it")
        below = text.index(b"\n", layout.first.offset) + 1
        layout = layout._replace(first=layout.first._replace(offset=below, line=layout.first.line + 1))
        table = _read_table(text, sample.delimiter, layout)
    _note_bad_rows(text, table, sample, layout, findings)
    is_edge = ~(_repeats_header(table, layout) | _lacks_value(table, findings))
    edges = slice(None) if is_edge.all() else is_edge
    lines, keys = table.lines[edges], table.ends[edges].ravel()
    all_keys = np.concatenate([keys, table.lone_keys]) if table.lone_keys else keys
    nodes, names = number_nodes(all_keys, [name.decode().strip() for name in table.names])
    tails, heads = nodes[0 : len(keys) : 2].copy(), nodes[1 : len(keys) : 2].copy()
    graph = Graph(pairs.join_and_note(len(names), tails, heads, lines, findings), names)
    if len(lines) and isinstance(names[0], str):
        for v, cause, remedy in odd_names(names, source.guessed_encoding, table.comments["line"]):
            line = lines[np.argmax((tails == v) | (heads == v))]
            findings.add(HARMLESS, line, cause.format(quoted(names[v])), remedy)
        _note_possible_header(graph, layout, findings)
    return graph


def _read_table(text: bytes, delimiter: str, layout: Layout) -> TableLines:
    table = TableLines(text, delimiter, layout.first.offset, layout.first.line)
    table.read_edges(*layout.columns)
    return table


def _note_bad_rows(
    text: bytes, table: TableLines, sample: Sample, layout: Layout, findings: Findings
) -> None:
    if not len(table.lines):
        remedy = "Separate the two ends of an edge by blanks, a tab, a comma or a semicolon."
        raise findings.fatal(layout.first.line, "no line holds two nodes", remedy)
    findings.add_tallies(
        text,
        (FATAL, table.open_quotes, "a quotation mark is never closed", "Close it, or remove it."),
        (AMBIGUOUS, table.half_edges, "the line names only one node", "add such nodes without an edge"),
    )
    findings.raise_first(FATAL)
    # Under a header, the delimiters alone say which field is which.
    if layout.header is None or sample.delimiter == BLANKS or table.fullest > len(layout.header.fields):
        cause = "the lines differ in their number of fields, as in an adjacency list or with unquoted names"
        findings.add_tallies(
            text, (AMBIGUOUS, table.ragged_rows, cause, "read only two nodes from each line")
        )


def _repeats_header(table: TableLines, layout: Layout) -> NDArray[np.bool_]:
    """Files that were joined have their header several times."""
    header = layout.header
    keys = (
        [table.names.get(header.field(column).encode()) for column in sorted(layout.columns)]
        if header
        else []
    )
    if not keys or None in keys:
        return np.zeros(len(table.lines), dtype=bool)
    return np.asarray((table.ends == keys).all(axis=1))


def _lacks_value(table: TableLines, findings: Findings) -> NDArray[np.bool_]:
    """Taken as a name, a missing value would become a hub. Among other words, NA may well be a name."""
    missing = [name for name in table.names if name.decode().lower() in MISSING_VALUES]
    if missing and not all(name in missing or ID.fullmatch(name.decode()) for name in table.names):
        missing = []
    missing += [name for name in SPREADSHEET_ERRORS if name in table.names]
    if not missing:
        return np.zeros(len(table.lines), dtype=bool)
    lacking = np.asarray(np.isin(table.ends, [table.names[name] for name in missing]).any(axis=1))
    if lacking.any():
        cause = f"{quoted(missing[0])} marks a missing value, not a node"
        findings.add(AMBIGUOUS, table.lines[lacking.argmax()], cause, "skip such lines", lacking.sum())
    return lacking


def _starts_with_counts(table: TableLines, layout: Layout) -> bool:
    """Whether the first line reads as "nodes edges" or "rows columns entries" for the rest."""
    counts = counts_in([field.encode() for field in layout.first.fields])
    if len(counts) not in (2, 3) or counts[0] != counts[-2] or not 0 < counts[-1] == len(table.lines) - 1:
        return False
    ids = table.ends[1:]
    return bool(ids.min() >= 0 and int(ids.max()) <= counts[0] <= 2 * int(ids.max()))


def _note_possible_header(graph: Graph, layout: Layout, findings: Findings) -> None:
    """Named nodes are numbered as they appear, so the first edge joins nodes 0 and 1."""
    if layout.header is None and graph.m > 1 and graph._arrays.xadj[2] == 2 and graph._arrays.adjncy[0] == 1:
        first, second = (quoted(layout.first.field(column)) for column in layout.columns)
        cause = f"{first} and {second} occur on no other line, but are taken as the ends of an edge"
        findings.add(HARMLESS, layout.first.line, cause, "If this is a header, start the line with #.")
