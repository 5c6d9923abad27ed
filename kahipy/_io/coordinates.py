"""Coordinates for drawing: a point per line, with or without the node's name before it."""

import math

import numpy as np
from numpy.typing import NDArray

from kahipy._graph import Graph
from kahipy._io.findings import Findings, counted, quoted
from kahipy._io.formats.table_lines import TableLines
from kahipy._io.formats.table_sample import DELIMITERS, HEADING_ROWS, SAMPLE_ROWS, Row
from kahipy._io.source import Path, display_name, load_text, with_plain_blanks

# How far a step in z moves a point right and up.
DEPTH = np.array([0.4, 0.3])


def read_coordinates(path: Path, graph: Graph) -> NDArray[np.float64]:
    """A point in the plane for each node. Points in space are seen at an angle."""
    findings = Findings(display_name(path))
    text = with_plain_blanks(load_text(path, findings))
    delimiter = max(
        DELIMITERS, key=lambda delimiter: sum(map(_is_point, _rows(text, delimiter, SAMPLE_ROWS)))
    )
    rows = _rows(text, delimiter, len(text))
    if text.lower().startswith(b"%%matrixmarket matrix array"):
        rows = _transposed(rows[1:], graph.n)
    heading = next((index for index, row in enumerate(rows[:HEADING_ROWS]) if _is_point(row)), 0)
    rows = rows[heading:]
    if len(rows) != graph.n:
        cause = f"the file has {counted(len(rows), 'point')}, but the graph has {counted(graph.n, 'node')}"
        raise findings.fatal(0, cause, "It needs one line 'x y' or 'x y z' per node.")
    rows = _by_name(rows, graph) or rows
    points = np.zeros((graph.n, 3))
    for point, row in zip(points, rows, strict=True):
        values = [_number(field) for field in row.fields]
        if len(values) not in (2, 3) or len(values) != len(rows[0].fields) or None in values:
            cause = f"expected a point like the others, 'x y' or 'x y z', not {quoted(' '.join(row.fields))}"
            raise findings.fatal(row.line, cause, "Names may stand first only if every node has its line.")
        point[: len(values)] = values
    points /= np.abs(points).max(initial=0) or 1
    if graph.n and (flat := np.flatnonzero(np.ptp(points, axis=0) == 0)).size:
        return np.delete(points, flat[-1], axis=1)
    return np.asarray(points[:, :2] + points[:, 2:] * DEPTH)


def _rows(text: bytes, delimiter: str, most: int) -> list[Row]:
    rows = (Row(*row) for row in TableLines(text, delimiter).sample(most))
    filled = [
        row._replace(fields=[field for field in row.fields if field]) for row in rows if not row.is_comment
    ]
    if any(row.fields[:2] == ["p", "aux"] for row in filled[:SAMPLE_ROWS]):  # DIMACS: v id x y
        filled = [row._replace(fields=row.fields[1:]) for row in filled if row.field(0) == "v"]
    return [row for row in filled if row.fields]


def _is_point(row: Row) -> bool:
    return len(row.fields) >= 2 and all(
        _number(field) is not None for field in [row.fields[-2], *row.fields[1:]]
    )


def _number(field: str) -> float | None:
    try:
        value = float(field.replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def _transposed(rows: list[Row], n: int) -> list[Row]:
    """SuiteSparse lists all x, then all y."""
    return [row._replace(fields=[later.fields[0] for later in rows[v::n]]) for v, row in enumerate(rows[:n])]


def _by_name(rows: list[Row], graph: Graph) -> list[Row] | None:
    """The rows in the graph's order and without their first field, if that names each node once."""
    row_of = {row.fields[0]: row._replace(fields=row.fields[1:]) for row in rows if len(row.fields) > 2}
    for names in (graph.names or (), range(1, graph.n + 1), range(graph.n)):
        if names and all(str(name) in row_of for name in names):
            return [row_of[str(name)] for name in names]
    return None
