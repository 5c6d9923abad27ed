"""Coordinates for drawing: a point per line, with or without the node's name before it."""

import numpy as np
from numpy.typing import NDArray

from kahipy._errors import InputError
from kahipy._files.findings import Findings, quoted
from kahipy._files.source import Path, display_name, load_text
from kahipy._formats.nodes.node_column import heading_rank
from kahipy._formats.nodes.node_table import NodeTable, number
from kahipy._formats.tables.sample import HEADING_ROWS, Row
from kahipy._graph import Graph

AXIS_HEADINGS = (("x", "lon", "lng", "longitude"), ("y", "lat", "latitude"), ("z",))
# How far a step in z moves a point right and up.
DEPTH = np.array([0.4, 0.3])


def read_coordinates(path: Path, graph: Graph) -> NDArray[np.float64]:
    """A point in the plane for each node."""
    findings = Findings(display_name(path))
    text = load_text(path, findings)
    table = NodeTable(text, graph, findings)
    has_names = None
    if text.lower().startswith(b"%%matrixmarket matrix array"):
        table.rows = _transposed(table.rows[1:], graph.n)
        has_names = False
    elif text.startswith(b"p aux ") or b"\np aux " in text:  # DIMACS: v id x y
        table.rows = [
            row._replace(fields=row.fields[1:]) for row in table.rows if row.field(0) == "v" and row.field(1)
        ]
        has_names = True
    else:
        has_names = table.keep_headed_columns(*AXIS_HEADINGS)
    points = np.zeros((graph.n, 3))
    rows = _rows_in_node_order(table, has_names)
    for point, row in zip(points, rows, strict=True):
        values = [number(field) for field in row.fields]
        if len(values) not in (2, 3) or len(values) != len(rows[0].fields) or None in values:
            cause = f"expected a point like the others, 'x y' or 'x y z', not {quoted(' '.join(row.fields))}"
            raise findings.fatal(row.line, cause, "A name may stand first if every line has one.")
        point[: len(values)] = values
    findings.settle()
    return in_the_plane(points)


def in_the_plane(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Points of up to three axes, scaled to within a few units of 0. Those in space are seen at an angle."""
    points = np.pad(points, ((0, 0), (0, 3 - points.shape[1]))) / (np.abs(points).max(initial=0) or 1)
    if len(points) and (flat := np.flatnonzero(np.ptp(points, axis=0) == 0)).size:
        return np.delete(points, flat[-1], axis=1)
    return np.asarray(points[:, :2] + points[:, 2:] * DEPTH)


def _rows_in_node_order(table: NodeTable, has_names: bool | None) -> list[Row]:
    """Without titles, and without the first field if that is a name; a header may have told."""
    heading = table.rows[: min(max(len(table.rows) - table.graph.n, 0), HEADING_ROWS)]
    if not any(len(row.fields) > 1 and None not in map(number, row.fields[1:]) for row in heading):
        del table.rows[: len(heading)]
        if has_names is None and heading and heading_rank(heading[-1].field(0)) is not None:
            has_names = True
    table.check_row_count("point")
    if not _start_with_names(table, has_names):
        return table.rows
    return [table.rows[i]._replace(fields=table.rows[i].fields[1:]) for i in table.row_of_each_node()]


def _start_with_names(table: NodeTable, headed: bool | None) -> bool:
    """Ids that fail to match must not pass for x, so the first field is a coordinate only beyond doubt."""
    rows, n = table.rows, table.graph.n
    if headed is not None:
        return headed
    if not rows or any(len(row.fields) < 3 for row in rows):
        return False
    if len(set(table.nodes_of_rows()[0]) - {None}) == n or len(rows[0].fields) > 3:
        return True
    firsts = [number(row.fields[0]) for row in rows]
    if any(value is not None and (value < 0 or not value.is_integer()) for value in firsts):
        return False
    others = [number(field) for row in rows for field in row.fields[1:]]
    fractions = any(value is not None and not value.is_integer() for value in others)
    if None in firsts or 10 * len(set(firsts)) > (5 if fractions else 9) * n:
        try:
            table.row_of_each_node()
        except InputError as error:
            raise InputError(f"{error} If the first column is x, put the header 'x y z' above.") from None
    return False


def _transposed(rows: list[Row], n: int) -> list[Row]:
    """SuiteSparse lists all x, then all y."""
    return [row._replace(fields=[later.fields[0] for later in rows[v::n]]) for v, row in enumerate(rows[:n])]
