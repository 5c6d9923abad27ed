"""Stanford's polygon files."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kahipy._files.findings import quoted
from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cursor import Cursor

BYTE_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
# The other names, such as uint8, are numpy's too.
TYPES = dict(char="i1", uchar="u1", short="i2", ushort="u2", int="i4", uint="u4", float="f4", double="f8")
NODE_LISTS = ("vertex_indices", "vertex_index")
# For each property, the values of all entries, and how many each entry has.
Columns = dict[str, tuple[NDArray[Any], NDArray[Any]]]


class Property(NamedTuple):
    name: str
    dtype: str
    count_type: str  # only a list has one


def read(source: Source, mesh: Assembly) -> None:
    cursor = Cursor(source.data, mesh.findings)
    for name, count, properties in _header(cursor):
        if not (count and properties):
            continue
        columns = (_binary_columns if cursor.byte_order else _text_columns)(cursor, count, properties)
        lists = [columns[key] for key in NODE_LISTS if key in columns]
        if name == "vertex":
            mesh.add_nodes(np.column_stack([columns[axis][0] for axis in "xyz" if axis in columns]))
        elif name == "edge":
            mesh.add_elements(np.column_stack([columns["vertex1"][0], columns["vertex2"][0]]))
        elif lists and name not in ("tristrips", "range_grid"):
            mesh.add_elements(*lists[0])
        elif name != "range_grid" and any(each.count_type for each in properties):
            raise cursor.fault(f"the lists of {quoted(name)} are not supported", "Export plain faces.")
    if not cursor.byte_order:
        cursor.expect_end()


def _header(cursor: Cursor) -> list[tuple[str, int, list[Property]]]:
    elements: list[tuple[str, int, list[Property]]] = []
    byte_order = ""
    while (words := cursor.line().decode("latin-1").split())[0] != "end_header":
        if words[0] == "format":
            byte_order = BYTE_ORDERS[words[1]]
        elif words[0] == "element":
            elements.append((words[1], int(words[2]), []))
        elif words[0] == "property":
            count_type = TYPES.get(words[2], words[2]) if words[1] == "list" else ""
            elements[-1][2].append(Property(words[-1], TYPES.get(words[-2], words[-2]), count_type))
    cursor.byte_order = byte_order
    return elements


def _text_columns(cursor: Cursor, count: int, properties: list[Property]) -> Columns:
    rows = cursor.rows(count)
    columns: Columns = {}
    first = np.zeros(count, np.int64)
    for name, _, count_type in properties:
        sizes = rows.integers(first) if count_type else np.ones(count, np.int64)
        columns[name] = rows.reals(first + bool(count_type), sizes), sizes
        first += bool(count_type) + sizes
    return columns


def _binary_columns(cursor: Cursor, count: int, properties: list[Property]) -> Columns:
    start = cursor.position
    sizes = [len(values) for values in _binary_entry(cursor, properties)]
    cursor.position = start
    if (columns := _uniform_columns(cursor, count, properties, sizes)) is not None:
        return columns
    cursor.position = start
    entries = [_binary_entry(cursor, properties) for _ in range(count)]
    return {
        each.name: (np.concatenate(values), np.array([len(listed) for listed in values]))
        for each, values in zip(properties, zip(*entries, strict=True), strict=True)
    }


def _binary_entry(cursor: Cursor, properties: list[Property]) -> list[NDArray[Any]]:
    return [
        cursor.numbers(cursor.integer(count_type) if count_type else 1, dtype)
        for _, dtype, count_type in properties
    ]


def _uniform_columns(
    cursor: Cursor, count: int, properties: list[Property], sizes: list[int]
) -> Columns | None:
    """All entries at once, if their lists are as long as those of the first."""
    fields = [
        field
        for (_, dtype, count_type), size in zip(properties, sizes, strict=True)
        for field in ((count_type or "u1", int(bool(count_type))), (dtype, size))
    ]
    if count * sum(np.dtype(dtype).itemsize * width for dtype, width in fields) > cursor.bytes_left:
        return None
    tables = cursor.records(count, *fields)
    if any(np.any(counts != size) for counts, size in zip(tables[::2], sizes, strict=True)):
        return None
    return {
        each.name: (values.ravel(), np.full(count, values.shape[1]))
        for each, values in zip(properties, tables[1::2], strict=True)
    }
