"""Edge lists as SNAP, networkx and spreadsheets write them: two ids or names on each line."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._graph import Graph
from kahipy._io.findings import AMBIGUOUS, FATAL, HARMLESS, Findings, quoted
from kahipy._io.formats import pairs
from kahipy._io.formats.node_names import number_nodes
from kahipy._io.formats.table_layout import Layout, find_layout
from kahipy._io.formats.table_lines import TableLines
from kahipy._io.formats.table_sample import BLANKS, ID, Sample, take_sample
from kahipy._io.source import Source, with_plain_blanks
from kahipy._io.text import counts_in

# Up to this many words among more numbers are more likely slips than names.
MOST_STRAY_WORDS = 2


def read(source: Source, findings: Findings) -> Graph:
    text = source.data
    sample = take_sample(with_plain_blanks(text))
    if sample.delimiter == BLANKS:
        text = with_plain_blanks(text)
    elif not text.isascii():
        sample = take_sample(text, sample.delimiter)  # a name keeps its no-break spaces
    _refuse_matrix(sample, findings)
    layout = find_layout(sample, findings)
    table = TableLines(text, sample.delimiter, layout.first.offset, layout.first.line)
    table.read_edges(*layout.columns)
    _note_bad_rows(text, table, sample, layout, findings)
    edges = _edge_rows(table, layout)
    if not source.format_given and layout.header is None and _starts_with_counts(table, layout):
        cause = (
            "the line could be an edge, or the numbers of nodes and edges; --format=edgelist makes it an edge"
        )
        findings.add(AMBIGUOUS, layout.first.line, cause, "skip it")
        edges = slice(1, None)
    lines = table.lines[edges]
    keys = np.empty(2 * len(lines) + len(table.lone_keys), dtype=np.int64)
    in_pairs = slice(2 * len(lines))
    keys[in_pairs][0::2], keys[in_pairs][1::2] = table.tails[edges], table.heads[edges]
    keys[2 * len(lines) :] = table.lone_keys
    nodes, names = number_nodes(keys, [name.decode().strip() for name in table.names])
    tails, heads = nodes[in_pairs][0::2].copy(), nodes[in_pairs][1::2].copy()
    graph = Graph(pairs.join_and_note(len(names), tails, heads, lines, findings), names)
    if len(lines) and isinstance(names[0], str):
        _note_odd_names(names, tails, heads, lines, table, source, findings)
        _note_possible_header(graph, layout, findings)
    return graph


def _refuse_matrix(sample: Sample, findings: Findings) -> None:
    rows = sample.content
    body = [row.fields[1:] for row in rows[1:]]
    square = len(rows) > 2 and all(len(row.fields) in (len(rows), len(rows) - 1) for row in rows)
    wide = len(rows) > 2 and rows[-1].width > 2
    numbers = all(ID.fullmatch(field) for fields in body for field in fields)
    binary = numbers and wide and all(float(field) in (0, 1) for fields in body for field in fields[:100])
    labelled = wide and rows[0].fields[-len(body) :] == [row.field(0) for row in rows[1:]]
    symmetric = (
        square
        and all(row.field(j) == rows[j].field(i) for i, row in enumerate(rows) for j in range(i))
        and len({row.field(i) for i, row in enumerate(rows)}) == 1
    )
    if (binary and (square or rows[-1].width > 100)) or (square and numbers and (labelled or symmetric)):
        raise findings.fatal(
            rows[0].line,
            "this looks like an adjacency matrix, not like a list of edges",
            "Write one edge on each line, or save the matrix in Matrix Market format.",
        )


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
    # Under a header, the delimiters alone say which field is which.
    if layout.header is None or sample.delimiter == BLANKS or table.fullest > len(layout.header.fields):
        cause = "the lines differ in their number of fields, as in an adjacency list or with unquoted names"
        findings.add_tallies(
            text, (AMBIGUOUS, table.ragged_rows, cause, "read only two nodes from each line")
        )


def _edge_rows(table: TableLines, layout: Layout) -> slice | NDArray[np.bool_]:
    """All but the repetitions of the header, which joined files have."""
    words = (
        [layout.header.field(column).encode() for column in sorted(layout.columns)] if layout.header else []
    )
    if not words or not all(word in table.names for word in words):
        return slice(None)
    return np.asarray((table.tails != table.names[words[0]]) | (table.heads != table.names[words[1]]))


def _starts_with_counts(table: TableLines, layout: Layout) -> bool:
    """Whether the first line reads as "nodes edges" or "rows columns entries" for the rest."""
    counts = counts_in([field.encode() for field in layout.first.fields])
    if len(counts) not in (2, 3) or counts[0] != counts[-2] or not 0 < counts[-1] == len(table.lines) - 1:
        return False
    ids = np.concatenate([table.tails[1:], table.heads[1:]])
    return bool(ids.min() >= 0 and ids.max() <= counts[0] <= 2 * ids.max())


def _note_odd_names(
    names: Sequence[Any],
    tails: NDArray[np.int32],
    heads: NDArray[np.int32],
    lines: NDArray[np.int64],
    table: TableLines,
    source: Source,
    findings: Findings,
) -> None:
    def note(v: int, cause: str, remedy: str) -> None:
        line = lines[np.argmax((tails == v) | (heads == v))]
        findings.add(HARMLESS, line, cause.format(quoted(names[v])), remedy)

    words = [v for v, name in enumerate(names) if not ID.fullmatch(name)]
    if 0 < len(words) <= MOST_STRAY_WORDS and len(names) > 2 * len(words):
        note(words[0], "{} stands among numbers", "It is taken as the name of a node.")
    if source.guessed_encoding and (foreign := [v for v in words if not names[v].isascii()]):
        remedy = "If that is wrong, save the file as UTF-8; the graph is the same either way."
        note(foreign[0], "the file is not in UTF-8, so a name is read as Western European text: {}", remedy)
    if table.comments["times"] and (marked := [v for v in words if names[v].startswith(("#", "%"))]):
        cause = (
            f"{{}} is a node, but line {table.comments['line']}, which starts alike, is taken as a comment"
        )
        note(marked[0], cause, "If it is an edge, put its first name in double quotes.")
    if padded := [v for v, name in enumerate(names) if name[:1] == "0" and name[1:].isdigit()]:
        known = set(names)
        if twins := [v for v in padded if (names[v].lstrip("0") or "0") in known]:
            note(
                twins[0], "{} also occurs without its leading zeros", "The two are taken as different nodes."
            )


def _note_possible_header(graph: Graph, layout: Layout, findings: Findings) -> None:
    """Named nodes are numbered as they appear, so the first edge joins nodes 0 and 1."""
    if layout.header is None and graph.m > 1 and graph._arrays.xadj[2] == 2 and graph._arrays.adjncy[0] == 1:
        first, second = (quoted(layout.first.field(column)) for column in layout.columns)
        cause = f"{first} and {second} occur on no other line, but are taken as the ends of an edge"
        findings.add(HARMLESS, layout.first.line, cause, "If this is a header, start the line with #.")
