"""Tables with a row per node, such as labels or coordinates, as people and spreadsheets save them."""

import math
import unicodedata

import numpy as np
from numpy.typing import NDArray

from kahipy._files.fields import without_apostrophe
from kahipy._files.findings import Findings, counted, quoted
from kahipy._files.source import with_plain_blanks
from kahipy._formats.nodes.node_column import choose_node_column, heading_rank
from kahipy._formats.tables.comments import note_commented_rows
from kahipy._formats.tables.lines import TableLines
from kahipy._formats.tables.sample import BLANKS, DELIMITERS, HEADING_ROWS, SAMPLE_ROWS, Row
from kahipy._formats.words.text import whole_number
from kahipy._graph import Graph


class NodeTable:
    """The rows of a text, without comments, empty rows and empty columns."""

    def __init__(self, text: bytes, graph: Graph, findings: Findings, delimiter: str | None = None) -> None:
        self.graph = graph
        self.findings = findings
        self._by_name = {str(name): v for v, name in enumerate(graph.names or ())}
        self._by_loose_name: dict[str, int] | None = None
        self.delimiter = delimiter or max(
            DELIMITERS, key=lambda choice: self._fitness(self._split(text, choice, SAMPLE_ROWS))
        )
        rows = self._split(text, self.delimiter, len(text))
        if rows and (b"#" in text or b"%" in text) and not any(map(self._is_known, rows[0].fields)):
            note_commented_rows(text, self.delimiter, rows[0], findings, {row.line for row in rows})
        used = sorted(
            {column for row in rows[-SAMPLE_ROWS:] for column, field in enumerate(row.fields) if field}
        )
        if len(used) < max((len(row.fields) for row in rows[-SAMPLE_ROWS:]), default=0):
            unused = set(range(used[-1])) - set(used)
            rows = [
                row._replace(
                    fields=[field for column, field in enumerate(row.fields) if column not in unused]
                )
                for row in rows
            ]
        self.rows = [row for row in rows if row.fields]

    def keep_headed_columns(self, *headings: tuple[str, ...]) -> bool | None:
        """If a header has the first of these columns, cut the rows below it to a name, if any, and them.

        Tell whether the rows then start with a name; None without such a header.
        """
        for index, row in enumerate(self.rows[:HEADING_ROWS]):
            words = [field.strip().lower() for field in row.fields]
            values = [[i for i, word in enumerate(words) if word in kind][:1] for kind in headings]
            if values[0] and self.node_named(row.fields[0]) is None:
                columns = [column for found in values for column in found]
                free = [i for i, field in enumerate(row.fields) if heading_rank(field) is not None]
                node = self.node_column(row, self.rows[index + 1 :], free or [0] * (0 not in columns))
                name = [] if node is None else [node]
                columns = name + columns
                self.rows = [
                    below._replace(fields=[below.field(column) for column in columns])
                    for below in self.rows[index + 1 :]
                ]
                return bool(name)
        return None

    def node_column(self, header: Row, rows: list[Row], free: list[int]) -> int | None:
        return choose_node_column(header, rows, free, self._node_or_id, self.findings)

    def _node_or_id(self, field: str) -> int | None:
        """An id may count from 0 or from 1."""
        if self.graph.names is not None:
            return self.node_named(field)
        return v if (v := whole_number(field)) is not None and 0 <= v <= self.graph.n else None

    def _is_known(self, field: str) -> bool:
        """Whether it is a number or a node, which a header has none of."""
        return number(field) is not None or self.node_named(field) is not None

    def node_named(self, name: str) -> int | None:
        """Also by a spelling that a spreadsheet or an editor has made of the name."""
        if name in self._by_name:
            return self._by_name[name]
        if self._by_loose_name is None:
            self._by_loose_name = {_loosely(name): v for name, v in self._by_name.items()}
        node = self._by_loose_name.get(_loosely(name))
        return self._by_name.get(without_apostrophe(name)) if node is None else node

    def nodes_of_rows(self) -> tuple[list[int | None], int]:
        """The node that each row's first field names, and the first id if the nodes have only numbers."""
        if self.graph.names is not None:
            nodes = [self.node_named(row.fields[0]) for row in self.rows]
            if len(set(nodes)) < len(nodes):  # '=a may be the escape of =a, and a name as well
                unescaped = [self.node_named(without_apostrophe(row.fields[0])) for row in self.rows]
                nodes = max(nodes, unescaped, key=lambda reading: len(set(reading)))
            return nodes, 0
        ids = [whole_number(row.fields[0]) for row in self.rows]
        first = self._first_id(ids)
        return [v - first if v is not None and 0 <= v - first < self.graph.n else None for v in ids], first

    def distinct_nodes(self) -> list[int]:
        """The node of each row."""
        return self._checked_nodes()[0]

    def row_of_each_node(self) -> NDArray[np.int64]:
        nodes, first_id = self._checked_nodes()
        row_of = np.full(self.graph.n, -1, dtype=np.int64)
        row_of[nodes] = np.arange(len(nodes))
        if (missing := np.flatnonzero(row_of < 0)).size:
            name = missing[0] + first_id if self.graph.names is None else self.graph.names[missing[0]]
            cause = f"node {quoted(str(name))} is missing ({counted(missing.size, 'node')} in all)"
            raise self.findings.fatal(0, cause, "The file needs one line per node.")
        return row_of

    def check_row_count(self, what: str) -> None:
        rows, n = self.rows, self.graph.n
        if len(rows) != n:
            raise self.findings.fatal(
                rows[min(n, len(rows) - 1)].line if rows else 0,
                f"the file has {counted(len(rows), what)}, but the graph has {counted(n, 'node')}",
                "It needs one line per node; check that it belongs to this graph.",
            )

    def _checked_nodes(self) -> tuple[list[int], int]:
        nodes, first_id = self.nodes_of_rows()
        line_of: dict[int, int] = {}
        for row, v in zip(self.rows, nodes, strict=True):
            if v is None:
                remedy = "Check that the file belongs to this graph, and save both as UTF-8."
                if self.graph.names is None:
                    remedy = f"Its ids run from {first_id} to {first_id + self.graph.n - 1}."
                raise self.findings.fatal(row.line, f"the graph has no node {quoted(row.fields[0])}", remedy)
            if v in line_of:
                cause = f"node {quoted(row.fields[0])} is already on line {line_of[v]}"
                raise self.findings.fatal(row.line, cause, "Remove one of the two lines.")
            line_of[v] = row.line
        return list(line_of), first_id

    def _first_id(self, ids: list[int | None]) -> int:
        return 0 if 0 in ids else 1

    def _fitness(self, rows: list[Row]) -> tuple[int, ...]:
        """Of a delimiter: the rows with only numbers after their first field, and those with any number."""
        numeric = [[number(field) is not None for field in row.fields[:100] if field] for row in rows]
        return sum(len(flags) > 1 and all(flags[1:]) for flags in numeric), sum(map(any, numeric))

    def _split(self, text: bytes, delimiter: str, most: int) -> list[Row]:
        rows = []
        lines = TableLines(with_plain_blanks(text) if delimiter == BLANKS else text, delimiter)
        for line, offset, is_comment, fields in lines.sample(most):
            while fields and not fields[-1]:
                fields.pop()
            if delimiter == BLANKS and "#" in fields[1:]:
                fields = fields[: fields.index("#", 1)]
            if fields and not (is_comment and self.node_named(fields[0]) is None):
                rows.append(Row(line, offset, False, fields))
        return rows


def number(field: str) -> float | None:
    """A finite number, also with a decimal comma or a typographic minus."""
    try:
        value = float(field.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def _loosely(name: str) -> str:
    value = whole_number(name)
    return " ".join(unicodedata.normalize("NFC", name).split()) if value is None else str(value)
