"""Edge lists as SNAP, networkx and spreadsheets write them: two ids or names on each line."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NODE, NodeIds
from kahipy._files.findings import AMBIGUOUS, FATAL, HARMLESS, Findings, quoted
from kahipy._files.source import Source, with_plain_blanks
from kahipy._formats.options import ColumnChoice
from kahipy._formats.tables.columns import given_layout, guessed_layout
from kahipy._formats.tables.comments import note_commented_rows
from kahipy._formats.tables.layout import Layout, find_layout
from kahipy._formats.tables.lines import TableLines
from kahipy._formats.tables.lookalikes import refuse_lookalikes
from kahipy._formats.tables.node_names import number_nodes
from kahipy._formats.tables.odd_names import missing_marks, odd_names
from kahipy._formats.tables.ragged_rows import note_ragged_rows
from kahipy._formats.tables.sample import (
    BLANKS,
    ID,
    Sample,
    take_sample,
    with_quoted_tuples,
)
from kahipy._formats.words import pairs
from kahipy._formats.words.text import counts_in
from kahipy._graph import Graph

KONECT = re.compile(rb"\s*%[ \t]*(bip|sym|asym)[ \t]*(?:\n|[ \t][a-z]+[ \t]*\n)")
TOTAL = re.compile(rb'(?i)\n[ "]*((?:grand )?total|sum|summe|gesamt):?"?[\t;,| ].*\s*\Z')
LAST_ROW_BYTES = 4096


def read(source: Source, findings: Findings, columns: ColumnChoice | None = None) -> Graph:
    text = with_quoted_tuples(source.data)
    sample = take_sample(text)
    if sample.delimiter == BLANKS:
        text = with_plain_blanks(text)
    is_konect = (kind := KONECT.match(text)) is not None
    if columns is not None:
        layout = given_layout(text, sample, columns, findings)
    elif is_konect:
        layout = find_layout(sample, findings)
    else:
        refuse_lookalikes(sample, findings)
        layout = guessed_layout(text, sample, findings)
    table = _read_table(text, sample.delimiter, layout)
    may_count = not (source.format_given or is_konect) and layout.header is None and layout.columns == (0, 1)
    if may_count and columns is None and _starts_with_counts(table, layout):
        cause = "the line could be the numbers of nodes and edges, or with --format=edgelist an edge"
        findings.add(AMBIGUOUS, layout.first.line, cause, "skip it")
        below = text.index(b"\n", layout.first.offset) + 1
        layout = layout._replace(first=layout.first._replace(offset=below, line=layout.first.line + 1))
        table = _read_table(text, sample.delimiter, layout)
    _note_bad_rows(text, table, sample, layout, columns is not None, findings)
    if layout.header is not None and (table.comments["times"] or layout.first.line > layout.header.line + 1):
        note_commented_rows(text, sample.delimiter, layout.header, findings)
    _note_total(text, layout, findings)
    is_edge = ~(_repeats_header(table, layout) | _lacks_value(table, findings))
    edges = slice(None) if is_edge.all() else is_edge
    lines, keys = table.lines[edges], table.ends[edges].ravel()
    all_keys = np.concatenate([keys, table.lone_keys]) if table.lone_keys else keys
    nodes, names = number_nodes(all_keys, [name.decode().strip() for name in table.names])
    tails, heads = nodes[0 : len(keys) : 2].copy(), nodes[1 : len(keys) : 2].copy()
    if kind is not None and kind[1] == b"bip":
        return _bipartite(tails, heads, names, lines, findings)
    graph = Graph(pairs.join_and_note(len(names), tails, heads, lines, findings), names)
    if len(lines) and isinstance(names[0], str):
        for v, cause, remedy in odd_names(names, source.guessed_encoding, table.comments["line"]):
            line = lines[np.argmax((tails == v) | (heads == v))]
            findings.add(HARMLESS, line, cause.format(quoted(names[v])), remedy)
        _note_possible_header(graph, layout, findings)
    elif layout.header is None and len(lines):
        _note_possible_numbered_header(graph, layout, sample, findings)
    return graph


def _bipartite(
    tails: NodeIds, heads: NodeIds, names: Sequence[Any], lines: NDArray[np.int64], findings: Findings
) -> Graph:
    """Each column has its own ids. The nodes of the left one come first."""
    (left, left_ranks), (right, right_ranks) = (
        np.unique(ends, return_inverse=True) for ends in (tails, heads)
    )
    sided = (*(f"L{names[v]}" for v in left.tolist()), *(f"R{names[v]}" for v in right.tolist()))
    tails, heads = left_ranks.astype(NODE), (right_ranks + len(left)).astype(NODE)
    return Graph(pairs.join_and_note(len(sided), tails, heads, lines, findings), sided)


def _read_table(text: bytes, delimiter: str, layout: Layout) -> TableLines:
    table = TableLines(text, delimiter, layout.first.offset, layout.first.line)
    table.read_edges(*layout.columns)
    return table


def _note_bad_rows(
    text: bytes, table: TableLines, sample: Sample, layout: Layout, chosen: bool, findings: Findings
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
    if _has_headings_among_edges(table):
        cause = "a line holds one word that is unlike the nodes, as if the file had sections"
        raise findings.fatal(table.half_edges["line"], cause, "Keep only the edges, or name the --format.")
    # Under a header, the delimiters alone say which field is which.
    is_loose = (
        layout.header is None or sample.delimiter == BLANKS or table.fullest > len(layout.header.fields)
    )
    if is_loose and table.ragged_rows["times"]:
        note_ragged_rows(table.ragged_rows, sample, layout, chosen, findings)


def _note_total(text: bytes, layout: Layout, findings: Findings) -> None:
    """A spreadsheet's last row may hold the sums of the columns, under a word in the first."""
    if 0 not in layout.columns and (total := TOTAL.search(text, max(len(text) - LAST_ROW_BYTES, 0))):
        cause = f"the row {quoted(total[1])} is taken as an edge"
        findings.add(HARMLESS, text.count(b"\n", 0, total.start()) + 2, cause, "If it holds sums, remove it.")


def _has_headings_among_edges(table: TableLines) -> bool:
    """A lone word among ids, or a line of dashes, is no isolated node."""
    if min(table.lone_keys, default=0) >= 0:
        return False
    lone = set(table.lone_keys)
    words = [
        name.decode() for name, key in table.names.items() if key in lone and not ID.fullmatch(name.decode())
    ]
    return bool(words) and (table.ends.min() >= 0 or not all(any(map(str.isalnum, word)) for word in words))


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
    missing = [name.encode() for name in missing_marks([name.decode() for name in table.names])]
    if not missing:
        return np.zeros(len(table.lines), dtype=bool)
    lacking = np.asarray(np.isin(table.ends, [table.names[name] for name in missing]).any(axis=1))
    if lacking.any():
        cause = f"{quoted(missing[0])} marks a missing value, not a node"
        findings.add(AMBIGUOUS, table.lines[lacking.argmax()], cause, "skip such lines", lacking.sum())
    return lacking


def _starts_with_counts(table: TableLines, layout: Layout) -> bool:
    """Whether the first line reads as "nodes edges", "edges nodes" or "rows columns entries" for the rest."""
    counts = counts_in([field.encode() for field in layout.first.fields])
    ids = table.ends[1:]
    if len(counts) not in (2, 3) or len(ids) not in (counts[0], counts[-1]) or not len(ids) or ids.min() < 0:
        return False
    largest = int(ids.max())
    if len(counts) == 2 and counts[1] == largest < counts[0] == len(ids) and ids.min() == 1:  # as in hMETIS
        return True
    return counts[0] == counts[-2] and counts[-1] == len(ids) and largest <= counts[0] <= 2 * largest


def _note_possible_header(graph: Graph, layout: Layout, findings: Findings) -> None:
    """For a first edge that joins nodes 0 and 1, as it does where names are numbered as they appear."""
    if layout.header is None and graph.m > 1 and graph._arrays.xadj[2] == 2 and graph._arrays.adjncy[0] == 1:
        first, second = (quoted(layout.first.field(column)) for column in layout.columns)
        cause = f"{first} and {second} occur on no other line, but are taken as the ends of an edge"
        findings.add(HARMLESS, layout.first.line, cause, "If this is a header, start the line with #.")


def _note_possible_numbered_header(graph: Graph, layout: Layout, sample: Sample, findings: Findings) -> None:
    """A data frame without column names has the header 0,1."""
    fields = layout.first.fields
    if sample.delimiter != BLANKS and fields == [str(column) for column in range(len(fields))]:
        _note_possible_header(graph, layout, findings)
