"""Files about nodes: their weights or costs, their fixed labels, or just which they are."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import BLOCK, NODE, Labels, NodeIds
from kahipy._files.findings import HARMLESS, Findings, counted, quoted
from kahipy._files.source import Path, display_name, load_text
from kahipy._formats.nodes.label_table import LABEL_HEADINGS, checked_label, with_whole_name
from kahipy._formats.nodes.labels import CSV_HEADER
from kahipy._formats.nodes.node_column import heading_rank
from kahipy._formats.nodes.node_table import NodeTable, number
from kahipy._formats.tables.sample import BLANKS, HEADING_ROWS, Row
from kahipy._formats.words.numbers import parse_column
from kahipy._formats.words.text import whole_number
from kahipy._graph import Graph

# Of several in one header, the earlier is taken.
HEADINGS = {
    "weight": ("weight", "weights", "node_weight", "load"),
    "cost": ("cost", "costs", "node_cost", "price"),
    "label": LABEL_HEADINGS,
    None: (),
}
VALUE_HEADINGS = {heading for headings in HEADINGS.values() for heading in headings}
LIKE_NUMBER = re.compile(r"[-+\N{MINUS SIGN}]?[.,]?\d")
LIKE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
LONGEST_INTEGER = 18


def read_amounts(path: Path, graph: Graph, what: str) -> NDArray[Any]:
    """The "weight" or "cost" of each node, from 0 up: as integers if the file has nothing else."""
    findings = Findings(display_name(path))
    text = load_text(path, findings)
    plain = parse_column(text)
    if plain is not None and len(plain) == graph.n and plain.min(initial=0) >= 0:
        return plain
    table = ValueTable(text, graph, findings, what)
    width = min(len(table.rows[0].fields), 2) if table.rows else 1
    table.check_width(width, f"Every line must hold a {what}, or every line a node and its {what}.")
    amounts = np.array([_amount(row, what, findings) for row in table.rows])
    _check_marks(table, findings)
    if width == 2:
        amounts = amounts[table.row_of_each_node()]
    elif table.delimiter.encode() + b"\n" in text and table.lists_all_nodes():
        raise findings.fatal(0, f"the file seems to list the nodes, with an empty column for the {what}")
    table.check_row_count(what)
    findings.settle()
    return amounts


def read_fixed_nodes(path: Path, graph: Graph, k: int) -> tuple[NodeIds, Labels]:
    """Distinct nodes, and a label from 0 to k for each."""
    findings = Findings(display_name(path))
    table = ValueTable(load_text(path, findings), graph, findings, "label")
    table.check_width(2, "Every line must hold a node and its label. Leave out the nodes that are free.")
    nodes = np.array(table.distinct_nodes(), NODE)
    labels = np.array([checked_label(row, range(k + 1), findings) for row in table.rows], BLOCK)
    findings.settle()
    return nodes, labels


def read_node_set(path: Path, graph: Graph) -> NodeIds:
    findings = Findings(display_name(path))
    table = ValueTable(load_text(path, findings), graph, findings, None)
    table.check_width(1, "Every line must hold one node, unless a header calls one of the columns 'node'.")
    nodes = np.array(table.distinct_nodes(), NODE)
    findings.settle()
    return nodes


class ValueTable(NodeTable):
    """The rows below titles and a header, cut to the columns of the node and of `what`, if there is one."""

    def __init__(self, text: bytes, graph: Graph, findings: Findings, what: str | None) -> None:
        self._what = what
        self._is_our_csv = text.startswith(CSV_HEADER)
        super().__init__(text, graph, findings)
        self.rows = [self._rejoined(row) for row in self.rows]
        self._drop_heading()
        if not self.rows and graph.n:
            findings.add(HARMLESS, 0, "the file lists no node")

    def check_width(self, width: int, remedy: str) -> None:
        for row in self.rows:
            if len(row.fields) != width:
                raise self.findings.fatal(
                    row.line, f"the line has {counted(len(row.fields), 'field')}", remedy
                )

    def lists_all_nodes(self) -> bool:
        return self.delimiter != BLANKS and len(set(self.nodes_of_rows()[0]) - {None}) == self.graph.n

    def _first_id(self, ids: list[int | None]) -> int:
        """That of the graph's file. Only a table of all nodes shows beyond doubt that it counts otherwise."""
        graph, first = self.graph, self.graph._first_id or 0
        if len(ids) == graph.n > 0 and set(ids) == set(range(other := int(not first), other + graph.n)):
            self.findings.add(HARMLESS, 0, f"the ids are taken to count from {other}, not from {first}")
            return other
        if ids and graph._mesh is not None and graph._mesh.renumbered:
            cause = "an id is taken as the place of a point in the mesh, from 1, whatever its tag"
            self.findings.add(HARMLESS, 0, cause)
        elif ids and not first and self._is_our_csv and 0 not in ids:
            cause = (
                "the ids are taken to count from 0, as the graph's do, but --output_format=csv counts from 1"
            )
            self.findings.add(HARMLESS, 0, cause)
        return first

    def _fitness(self, rows: list[Row]) -> tuple[int, ...]:
        has_header = any(None not in self._headed_columns(row) for row in rows[:HEADING_ROWS])
        return has_header, sum(self._is_node(row.fields[0]) for row in rows), *super()._fitness(rows)

    def _is_node(self, field: str) -> bool:
        return (whole_number(field) if self.graph.names is None else self.node_named(field)) is not None

    def _rejoined(self, row: Row) -> Row:
        if self._what is None and self.node_named(name := " ".join(row.fields)) is not None:
            return row._replace(fields=[name])
        return with_whole_name(row, self)

    def _headed_columns(self, row: Row) -> list[int | None]:
        """The column that the row names as the nodes', and the one that it names as the values'."""
        words = [field.strip().lower() for field in row.fields]
        node = next((i for i, field in enumerate(row.fields) if heading_rank(field) is not None), None)
        value = next((words.index(word) for word in HEADINGS[self._what] if word in words), None)
        return [node] if self._what is None else [node, value]

    def _is_data(self, row: Row) -> bool:
        """Also a faulty row, which deserves its own error."""
        if self._what is None:
            return self._is_node(row.fields[0]) or bool(LIKE_NUMBER.match(row.fields[0]))
        if None not in self._headed_columns(row):
            return False
        is_like_last = len(row.fields) == len(self.rows[-1].fields) and bool(
            LIKE_NUMBER.match(row.fields[-1])
        )
        return self._is_node(row.fields[0]) or (is_like_last and row.fields[0] != "")

    def _drop_heading(self) -> None:
        start = next((i for i, row in enumerate(self.rows[:HEADING_ROWS]) if self._is_data(row)), None)
        heading = self.rows[: HEADING_ROWS if start is None else start]
        for index, header in enumerate(heading):
            node, *value = self._headed_columns(header)
            below = self.rows[index + 1 :]
            # With only one of the two headings, it must have the shape of the rows.
            fits = len(header.fields) == max((len(row.fields) for row in below[:HEADING_ROWS]), default=0)
            if None not in (node, *value) or (fits and value and value[0] is not None):
                self._keep_columns(header, below, value[0] if value else None)
                return
            if fits and node is not None and header is heading[-1] and len(header.fields) <= 2:
                if len(header.fields) == 1:
                    cause = f"the file lists only nodes, and no {self._what}s"
                    raise self.findings.fatal(header.line, cause, f"Add a column '{self._what}'.")
                self._keep_columns(header, below, 1 - node)
                return
        if start is None or (self._what is None and not all(map(self._is_no_name, heading))):
            return
        del self.rows[:start]

    def _is_no_name(self, row: Row) -> bool:
        """Above a list of nodes, a title cannot be told from a misspelt name, but from a number it can."""
        has_numbers = all(isinstance(name, int) for name in self.graph.names or ())
        return has_numbers and not re.fullmatch(r"\S*\d\S*", " ".join(row.fields))

    def _keep_columns(self, header: Row, rows: list[Row], value: int | None) -> None:
        for row in rows:
            if len(row.fields) > len(header.fields):
                cause = f"the line has {len(row.fields)} fields, but the header has {len(header.fields)}"
                raise self.findings.fatal(
                    row.line, cause, "Put quotes around a field with a delimiter in it."
                )
        words = [field.strip().lower() for field in header.fields]
        free = [i for i, word in enumerate(words) if i != value and word not in VALUE_HEADINGS]
        columns = [column for column in (self.node_column(header, rows, free), value) if column is not None]
        if self._what is None and len(header.fields) > 1:
            cause = f"every node in the column {quoted(header.fields[columns[0]])} counts"
            self.findings.add(HARMLESS, header.line, cause, "The other columns are ignored.")
        self.rows = [row._replace(fields=[row.field(column) for column in columns]) for row in rows]


def _amount(row: Row, what: str, findings: Findings) -> float:
    field = row.fields[-1]
    amount = int(field) if field.isdecimal() and len(field) <= LONGEST_INTEGER else number(field)
    if amount is None or amount < 0:
        raise findings.fatal(
            row.line,
            f"the {what} {quoted(field)} is not a finite number from 0 up",
            "Write it like 1234.5, without a unit or separators of thousands.",
        )
    return amount


def _check_marks(table: ValueTable, findings: Findings) -> None:
    """A comma is a decimal mark only where the column bears that out."""
    commas, points = ([row for row in table.rows if mark in row.fields[-1]] for mark in ",.")
    if not (marked := commas or points):
        return
    line, value, remedy = marked[0].line, quoted(marked[0].fields[-1]), "Write all numbers like 1234.5."
    if commas and points:
        raise findings.fatal(line, f"{value} has a comma, but line {points[0].line} has a point", remedy)
    if all(LIKE_THOUSANDS.fullmatch(row.fields[-1]) for row in marked):
        if commas:
            raise findings.fatal(line, f"the comma in {value} may mark decimals or thousands", remedy)
        if table.delimiter == ";":  # as spreadsheets write where a point marks thousands
            findings.add(HARMLESS, line, f"the point in {value} is taken to mark decimals, not thousands")
