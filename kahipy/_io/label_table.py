"""Label files in every shape but the plainest: with names, ids, headers, comments, quotes or faults."""

import csv
import io
import unicodedata
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kahipy._graph import Graph
from kahipy._io.findings import Findings, counted, quoted
from kahipy._io.text import whole_number

DELIMITERS = "\t;,|"
# A title, a subtitle and a header, with some to spare.
MOST_LEADING_ROWS = 5


class Row(NamedTuple):
    line: int
    fields: list[str]


def read_label_table(text: bytes, graph: Graph, allowed: range, findings: Findings) -> NDArray[np.int64]:
    ids = _NodeIds(graph)
    rows = _without_heading(_rows(text.decode(), ids, findings), ids)
    if len(rows) == 1 and len(rows[0].fields) == graph.n > 1:
        rows = [Row(rows[0].line, [field]) for field in rows[0].fields]
    labels = np.array([_label(row, allowed, findings) for row in rows], dtype=np.int64)
    width = len(rows[0].fields) if rows else 1
    for row in rows:
        if len(row.fields) != width or width > 2:
            raise findings.fatal(
                row.line,
                f"the line has {counted(len(row.fields), 'field')}",
                "Every line must hold a label, or every line a name, a tab and a label.",
            )
    if width == 2:
        return labels[_row_of_each_node(rows, graph, ids, findings)]
    if len(rows) != graph.n:
        raise findings.fatal(
            rows[min(graph.n, len(rows) - 1)].line if rows else 0,
            f"the file has {counted(len(rows), 'label')}, but the graph has {counted(graph.n, 'node')}",
            "It needs one line per node; check that it belongs to this graph.",
        )
    return labels


class _NodeIds:
    """Finds a node by its name, or by a spelling that a spreadsheet or an editor has made of it."""

    def __init__(self, graph: Graph) -> None:
        self.exact = {str(name): v for v, name in enumerate(graph.names or ())}
        self.loose: dict[str, int] | None = None

    def find(self, name: str) -> int | None:
        if name in self.exact:
            return self.exact[name]
        if self.loose is None:
            self.loose = {_loosely(name): v for name, v in self.exact.items()}
        return self.loose.get(_loosely(name))


def _loosely(name: str) -> str:
    number = whole_number(name)
    return " ".join(unicodedata.normalize("NFC", name).split()) if number is None else str(number)


def _rows(text: str, ids: _NodeIds, findings: Findings) -> list[Row]:
    """The rows that are neither empty nor comments, without empty fields at their ends."""
    delimiter = _delimiter(text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter or "\t", skipinitialspace=True)
    rows = []
    try:
        for fields in reader:
            while fields and not fields[-1].strip():
                fields.pop()
            while fields and not fields[0].strip() and fields[0] not in ids.exact:
                fields.pop(0)
            if len(fields) == 1:
                fields = fields[0].rsplit(maxsplit=1 if ids.exact else -1)
            if fields and not (fields[0].lstrip().startswith(("#", "%")) and ids.find(fields[0]) is None):
                rows.append(Row(reader.line_num, fields))
    except csv.Error as error:
        raise findings.fatal(reader.line_num, f"cannot split the line: {error}") from None
    return rows


def _delimiter(text: str) -> str | None:
    """What stands before the label in the last row; names may hold any of the others."""
    for line in reversed(text.rsplit("\n", 100)):
        row = line.rstrip(DELIMITERS + ' "\u00a0')
        if row and row[-1].isdigit() and (not row.startswith(("#", "%")) or "\t" in row):
            before = row.rstrip("0123456789.eE+-").rstrip(' "\u00a0')[-1:] or line[len(row) :].strip(' "')[:1]
            return before if before and before in DELIMITERS else None
    return None


def _without_heading(rows: list[Row], ids: _NodeIds) -> list[Row]:
    """Drop a title, a header, and the count that Scotch writes before its pairs."""
    width = len(rows[-1].fields) if rows else 0
    for start, row in enumerate(rows[: MOST_LEADING_ROWS + 1]):
        has_label = row.fields[-1].strip().lstrip("+-")[:1].isdigit()
        names_node = len(row.fields) == 2 and ids.find(row.fields[0]) is not None
        if (has_label and len(row.fields) == width) or names_node:
            return rows[start:]
    return rows


def _label(row: Row, allowed: range, findings: Findings) -> int:
    word = row.fields[-1].strip()
    label = whole_number(word)
    if label is None:
        raise findings.fatal(row.line, f"the label {quoted(word)} is not a whole number")
    if label not in allowed:
        raise findings.fatal(
            row.line,
            f"the label {label} is not in the range from 0 to {allowed[-1]}",
            "Blocks are numbered from 0 to k - 1, and a separator has the label k; check k.",
        )
    return label


def _row_of_each_node(rows: list[Row], graph: Graph, ids: _NodeIds, findings: Findings) -> NDArray[np.int64]:
    first_id = 0
    if graph.names is None:
        listed = [whole_number(row.fields[0]) for row in rows]
        first_id = 0 if 0 in listed else 1
        nodes = [None if number is None else number - first_id for number in listed]
    else:
        nodes = [ids.find(row.fields[0]) for row in rows]
    row_of = np.full(graph.n, -1, dtype=np.int64)
    for index, (row, v) in enumerate(zip(rows, nodes, strict=True)):
        if v is None or not 0 <= v < graph.n:
            remedy = "Check that the file belongs to this graph, and save both as UTF-8."
            raise findings.fatal(row.line, f"the graph has no node {quoted(row.fields[0])}", remedy)
        if row_of[v] >= 0:
            cause = f"node {quoted(row.fields[0])} already has a label, from line {rows[row_of[v]].line}"
            raise findings.fatal(row.line, cause, "Remove one of the two lines.")
        row_of[v] = index
    if (missing := np.flatnonzero(row_of < 0)).size:
        name = missing[0] + first_id if graph.names is None else graph.names[missing[0]]
        cause = f"node {quoted(str(name))} has no label ({counted(missing.size, 'such node')} in all)"
        raise findings.fatal(0, cause, "The file needs one line per node.")
    return row_of
