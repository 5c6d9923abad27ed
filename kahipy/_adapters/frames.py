"""Data frames of pandas and polars with an edge in each row."""

import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._errors import ArgumentError, InputError
from kahipy._files.findings import counted, quoted
from kahipy._formats.extras import explained
from kahipy._formats.options import ColumnChoice
from kahipy._formats.tables.column_choice import choose_columns
from kahipy._formats.tables.column_names import MOST_COLUMNS, Pair, named_pairs
from kahipy._formats.tables.column_values import Values
from kahipy._formats.tables.given_columns import by_name, by_position, no_such_columns
from kahipy._formats.tables.lookalikes import is_adjacency_matrix, names_ends
from kahipy._formats.tables.odd_names import missing_marks, odd_names
from kahipy._formats.tables.sample import Row
from kahipy._graph import Graph
from kahipy._graph.building import graph_of_named_edges
from kahipy._graph.edges import join_pairs
from kahipy._warn import warn

# A long frame is judged by stretches from all over it, since it may be sorted.
STRETCHES, STRETCH_ROWS = 16, 256


def from_frame(frame: Any, columns: ColumnChoice | None = None) -> Graph:
    """Integers are nodes in ascending order, and other names in order of appearance, as in a file."""
    try:
        return _graph(frame, columns)
    except BaseException as error:  # a panic in polars is no Exception
        if type(error).__module__.partition(".")[0] not in ("polars", "pyo3_runtime"):
            raise
        cause = f"polars cannot hand over the columns: {explained(error)}"
        raise InputError(f"{cause}. Cast the ends of the edges to integers or strings.") from error


def _graph(frame: Any, columns: ColumnChoice | None) -> Graph:
    series = _series(frame, columns)
    names = ["" if column.name is None else str(column.name) for column in series]
    if len(series) < 2:
        raise InputError(f"a frame of edges needs two columns, and this has {len(series)}.")
    if columns is None:
        _refuse_matrix(frame, series, names)
        chosen: Pair | None = _guessed(series, names) if len(series) > 2 else (0, 1)
    else:
        chosen = by_name(columns, names) or by_position(columns)
    if chosen is None or chosen[1] >= len(series):
        assert columns is not None
        raise ArgumentError(no_such_columns(columns, names, len(series)))
    tails, heads = (_ends(series[column], names[column]) for column in chosen)
    if isinstance(tails, np.ndarray) and isinstance(heads, np.ndarray):
        ids, nodes = np.unique(np.concatenate([tails, heads]), return_inverse=True)
        return Graph(
            join_pairs(len(ids), nodes[: len(tails)], nodes[len(tails) :]).arrays, tuple(ids.tolist())
        )
    edges = list(
        zip(*(ends if isinstance(ends, list) else ends.tolist() for ends in (tails, heads)), strict=True)
    )
    return graph_of_named_edges(_distinct(edges), edges)


def _series(frame: Any, columns: ColumnChoice | None) -> list[Any]:
    """The columns, and the named levels of an index where they may be ends, as in OSMnx's frames."""
    if not hasattr(frame, "index"):
        return list(frame.get_columns())
    series = [frame.iloc[:, column] for column in range(frame.shape[1])]
    levels = [frame.index.get_level_values(i).to_series() for i, name in enumerate(frame.index.names) if name]
    levels = [level for level in levels if level.name not in frame.columns]
    if columns is not None:
        return series + levels
    pairs = named_pairs([str(column.name) for column in levels + series])
    return levels + series if len(levels) > 1 or (pairs and pairs[0].columns[0] < len(levels)) else series


def _refuse_matrix(frame: Any, series: list[Any], names: list[str]) -> None:
    """pandas' own labels 0, 1, 2 are alike on both sides of any square frame."""
    rows, width = frame.shape
    is_matrix = rows == width > 2 and list(map(str, getattr(frame, "index", ()))) == names
    if not is_matrix and rows > 2 and width - rows in (0, 1) and not names_ends(Row(0, 0, False, names)):
        # Its top left corner as a file would have it. A further column holds the names of the rows.
        size = min(rows, MOST_COLUMNS)
        cells = [_cells(column, 0, size) for column in series[: size + width - rows]]
        table = [names[: len(cells)]] * (width > rows) + list(map(list, zip(*cells, strict=True)))
        is_matrix = is_adjacency_matrix([Row(0, 0, False, fields) for fields in table])
    if is_matrix:
        raise InputError(
            "the frame looks like an adjacency matrix, not like a list of edges. Pass "
            "scipy.sparse.csr_array(frame), or name the two columns of the ends with columns=."
        )


def _guessed(series: list[Any], names: list[str]) -> Pair:
    rows = len(series[0])
    partial = rows > STRETCHES * STRETCH_ROWS
    starts = range(0, rows, rows // STRETCHES) if partial else [0]
    length = STRETCH_ROWS if partial else rows
    cells = [
        [cell for start in starts for cell in _cells(column, start, length)]
        for column in series[:MOST_COLUMNS]
    ]
    # An index that went through a CSV file comes back under these names.
    first = next(
        (i for i, name in enumerate(names[:-2]) if name and not name.startswith("Unnamed: ")), len(names) - 2
    )
    values = Values(list(zip(*cells, strict=True)), len(cells), partial)
    choice = choose_columns(names, values, (first, first + 1) if first + 1 < len(cells) else (0, 1))
    if choice.doubt:
        first_name, second_name = (series[column].name for column in choice.rival or choice.columns)
        warn(f"{choice.doubt}. Name the two columns, as in columns=({first_name!r}, {second_name!r}).")
    return choice.columns


def _cells(column: Any, start: int, length: int) -> list[str]:
    values = getattr(column, "iloc", column)[start : start + length].to_list()
    return ["" if _is_missing(v) else str(int(v) if isinstance(v, bool) else v)[:100] for v in values]


def _is_missing(value: Any) -> bool:
    if isinstance(value, str | int):
        return isinstance(value, str) and not value.strip()
    return value is None or (isinstance(value, float) and value != value) or repr(value) in ("<NA>", "NaT")


def _ends(column: Any, name: str) -> NDArray[np.int64] | list[Any]:
    """Integers as an array, also where a gap that was dropped has made them floats."""
    is_wide = str(column.dtype).endswith("Int128")  # numpy has no such type, and polars would panic
    array = np.empty(0, object) if is_wide else column.to_numpy()
    is_numeric = array.ndim == 1 and array.dtype.kind in "if"
    if is_numeric and (array.dtype.kind == "i" or np.all((array == np.floor(array)) & (abs(array) < 2**53))):
        return np.asarray(array, dtype=np.int64)
    values: list[Any] = column.to_list()
    if missing := [row for row, value in enumerate(values) if _is_missing(value)]:
        raise InputError(
            f"the column {name!r} has no value in {counted(len(missing), 'row')}, first at position "
            f"{missing[0]}. Drop the rows that lack an end."
        )
    return values


def _distinct(edges: list[tuple[Any, Any]]) -> Sequence[Any]:
    try:
        names = tuple(dict.fromkeys(end for edge in edges for end in edge))
    except TypeError as error:
        raise InputError(f"the ends of an edge must be numbers, strings or tuples: {error}.") from None
    if all(isinstance(name, numbers.Integral) for name in names):
        return tuple(sorted(names))
    spelled = {name for name in names if isinstance(name, str)}
    for name in names:
        if isinstance(name, numbers.Real) and f"{name}".removesuffix(".0") in spelled:
            raise InputError(
                f"the node {name} occurs as a number and as a string. Give both columns one type."
            )
    if len(spelled) == len(names):
        if missing := missing_marks(names):
            raise InputError(f"{missing[0]!r} marks a missing value, not a node. Drop the rows that have it.")
        for v, cause, remedy in odd_names(names, False, 0):
            warn(f"{cause.format(quoted(names[v]))}. {remedy}")
    return names
