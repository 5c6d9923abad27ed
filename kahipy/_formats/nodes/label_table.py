"""Label files in every shape but the plainest: with names, ids, headers, comments, quotes or faults."""

import numpy as np
from numpy.typing import NDArray

from kahipy._files.findings import Findings, counted, quoted
from kahipy._formats.nodes.node_table import NodeTable, number
from kahipy._formats.tables.sample import HEADING_ROWS, Row
from kahipy._graph import Graph

LABEL_HEADINGS = ("label", "labels", "block", "part", "partition", "separator")


def read_label_table(
    text: bytes, graph: Graph, allowed: range, findings: Findings, csv_header: bytes
) -> NDArray[np.int64]:
    if text.startswith(csv_header):  # our own file needs no guessing, whatever the names look like
        table = NodeTable(text, graph, findings, delimiter=",")
        del table.rows[0]
    else:
        table = NodeTable(text, graph, findings)
        table.keep_headed_columns(LABEL_HEADINGS)
    rows = _without_heading([with_whole_name(row, table) for row in table.rows], table)
    if len(rows) == 1 and len(rows[0].fields) == graph.n > 1:
        rows = [rows[0]._replace(fields=[field]) for field in rows[0].fields]
    table.rows = rows
    width = len(rows[0].fields) if rows else 1
    for row in rows:
        if len(row.fields) != width or width > 2:
            raise findings.fatal(
                row.line,
                f"the line has {counted(len(row.fields), 'field')}",
                "Every line must hold a label, or every line a name, a tab and a label.",
            )
    labels = np.array([checked_label(row, allowed, findings) for row in rows], dtype=np.int64)
    if width == 2:
        return labels[table.row_of_each_node()]
    table.check_row_count("label")
    return labels


def with_whole_name(row: Row, table: NodeTable) -> Row:
    """Where blanks have replaced the tab, a name of several words has fallen apart."""
    if len(row.fields) > 2 and table.node_named(name := " ".join(row.fields[:-1])) is not None:
        return row._replace(fields=[name, row.fields[-1]])
    return row


def _without_heading(rows: list[Row], table: NodeTable) -> list[Row]:
    """Drop a title, a header, and the count that Scotch writes before its pairs."""
    width = len(rows[-1].fields) if rows else 0
    for start, row in enumerate(rows[:HEADING_ROWS]):
        like_last = row.fields[0] and number(row.fields[-1]) is not None and len(row.fields) == width
        if like_last or (len(row.fields) == 2 and table.node_named(row.fields[0]) is not None):
            # A first line with a fault is no heading, and deserves its own error.
            return rows if len(rows) == table.graph.n and len(rows[0].fields) == width else rows[start:]
    return rows


def checked_label(row: Row, allowed: range, findings: Findings) -> int:
    label = number(row.fields[-1])
    if label is None or not label.is_integer():
        raise findings.fatal(row.line, f"the label {quoted(row.fields[-1])} is not a whole number")
    if int(label) not in allowed:
        raise findings.fatal(
            row.line,
            f"the label {label:.15g} is not in the range from 0 to {allowed[-1]}",
            "Blocks are numbered from 0 to k - 1, and a separator has the label k; check k.",
        )
    return int(label)
