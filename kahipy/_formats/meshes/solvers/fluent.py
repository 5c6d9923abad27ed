"""Fluent's .msh and .cas files. They list faces, each with the cells on its two sides."""

import re
from typing import NamedTuple

import numpy as np

from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cells import cells_of_faces
from kahipy._formats.meshes.cursor import Cursor, Integers, spans
from kahipy._formats.words.numbers import record_starts

# A section's precision if it is binary, its kind, its header, and the bracket of its body if it has one.
SECTION = re.compile(rb"(?m)(?:^|(?<=\)\)))[ \t]*\((20|30|)(10|12|13|18|58|61)\s*\(([\s\da-fA-F]+)\)\s*(\()?")
DIMENSION = re.compile(rb"\(2\s+([23])\s*\)")
NODES, CELLS, FACES, PERIODIC_FACES, CELL_TREE, INTERFACE_FACES = 10, 12, 13, 18, 58, 61
# The types of zones in which each face starts with its size.
MIXED, POLYGONAL = 0, 5
SIZE_OF_CELL_TYPE = {1: 3, 2: 4, 3: 4, 4: 8, 5: 5, 6: 6}


class Faces(NamedTuple):
    nodes: Integers
    sizes: Integers
    cells: Integers  # two for each face, from 1; 0 is the outside


def read(source: Source, mesh: Assembly) -> None:
    cursor = Cursor(source.data, mesh.findings)
    dimension = int(found[1]) if (found := DIMENSION.search(source.data)) else 3
    announced, listed = {}, dict.fromkeys((NODES, CELLS, FACES), 0)
    faces = []
    while section := SECTION.search(cursor.data, cursor.position):
        precision, kind = section[1], int(section[2])
        cursor.position, cursor.byte_order = section.end(), "<" if precision else ""
        if kind == CELL_TREE:
            raise cursor.fault("cells with hanging nodes are not supported", "Convert them to polyhedra.")
        if kind in (PERIODIC_FACES, INTERFACE_FACES):
            mesh.note_unjoined(
                f"the sides of {'a periodic zone' if kind == PERIODIC_FACES else 'an interface'}"
            )
            continue
        zone, first, last, _, shape = [*(int(word, 16) for word in section[3].split()), 0, 0][:5]
        count = last - first + 1
        if not zone:
            announced[kind] = last
        if not (zone and section[4]) or (kind == CELLS and shape not in SIZE_OF_CELL_TYPE):
            continue
        if precision and re.match(rb'\s*\(1 "meshio', source.data):  # it starts a binary body on a new line
            cursor.position += 1
        if kind == NODES:
            _read_nodes(cursor, first, count, shape or dimension, "f4" if precision == b"20" else "f8", mesh)
        elif kind == FACES:
            faces.append(_read_faces(cursor, count, shape))
        elif len(words := _words(cursor, "i8" if precision == b"30" else "i4")) > count:
            mesh.add_elements(words.reshape(count, SIZE_OF_CELL_TYPE[shape]))  # as only meshio writes
        listed[kind] += count
    if not listed[NODES]:
        raise mesh.findings.fatal(0, "the file has neither Gmsh's $MeshFormat nor the nodes of a Fluent mesh")
    for kind, what in ((NODES, "nodes"), (FACES, "faces") if faces else (CELLS, "cells")):
        if listed[kind] < announced.get(kind, 0):
            raise cursor.fault(f"the file has {listed[kind]} of {announced[kind]} {what}")
    if faces:
        _add_cells(Faces(*map(np.concatenate, zip(*faces, strict=True))), announced.get(CELLS), mesh)


def _read_nodes(cursor: Cursor, first: int, count: int, width: int, real: str, mesh: Assembly) -> None:
    body = cursor if cursor.byte_order else Cursor(_body(cursor), cursor.findings)
    points = body.records(count, (real, width))[0]
    mesh.add_nodes(points, np.arange(first, first + count))


def _body(cursor: Cursor) -> bytes:
    closing = re.compile(rb"\n?\)\s*End of Binary Section" if cursor.byte_order else rb"\)")
    if (end := closing.search(cursor.data, cursor.position)) is None:
        raise cursor.fault("the file ends within this section")
    start, cursor.position = cursor.position, end.end()
    return cursor.data[start : end.start()]


def _words(cursor: Cursor, integer: str = "i4") -> Integers:
    body = _body(cursor)
    if cursor.byte_order:
        return np.frombuffer(body, "<" + integer).astype(np.int64)
    return np.array([int(word, 16) for word in body.split()], np.int64)


def _read_faces(cursor: Cursor, count: int, shape: int) -> Faces:
    words = _words(cursor)
    if shape not in (MIXED, POLYGONAL):
        table = words.reshape(count, shape + 2)
        return Faces(table[:, :shape].ravel(), np.full(count, shape), table[:, shape:].ravel())
    # Two words in front make each record the cells of the face before, a size, and so many nodes.
    starts = record_starts(np.append([0, 0], abs(words)), 0, min(max(count, 0), len(words)), 2, 1)
    if len(starts) != count + 1 or starts[-1] != len(words):
        raise cursor.fault(f"the section does not hold the {count} faces that it announces")
    sizes = words[starts[:-1]]
    return Faces(words[spans(starts[:-1] + 1, sizes)], sizes, words[spans(starts[1:] - 2, np.full(count, 2))])


def _add_cells(faces: Faces, announced: int | None, mesh: Assembly) -> None:
    sides = np.flatnonzero(faces.cells)
    if not len(sides):  # a surface mesh
        mesh.add_elements(faces.nodes, faces.sizes)
        return
    count = announced or int(faces.cells.max())
    mesh.add_elements(*cells_of_faces((faces.nodes, faces.sizes), sides // 2, faces.cells[sides] - 1, count))
