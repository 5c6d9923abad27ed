"""Gmsh's .msh files of the versions 1, 2, 4.0 and 4.1."""

import numpy as np

from kahipy._files.findings import quoted
from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cursor import Cursor

# The nodes of the element types 1, 2, 3 and so on; 0 where that varies, or the type is unused.
SIZES = (
    "2 3 4 4 8 6 5 3 6 9 10 27 18 14 1 8 20 15 13 9 10 12 15 15 21 4 5 6 20 35 56 22 28 0 0 16 25 36 12 16 "
    "20 28 36 45 55 66 49 64 81 100 121 18 21 24 27 30 24 28 32 36 40 7 8 9 10 11 0 0 0 0 84 120 165 220 286 "
    "0 0 0 34 40 46 52 58 1 1 1 1 1 1 40 75 64 125 216 343 512 729 1000 32 44 56 68 80 92 104 126 196 288 "
    "405 550 24 33 42 51 60 69 78 30 55 91 140 204 285 385 21 29 37 45 53 61 69 1 0 0 0 0 16 0 0 4"
)
SIZE_OF_TYPE = {kind: int(size) for kind, size in enumerate(SIZES.split(), 1) if size != "0"}
AFFINE_NUMBERS = 16


def read(source: Source, mesh: Assembly) -> None:
    Reader(Cursor(source.data, mesh.findings), mesh).read()


class Reader:
    def __init__(self, cursor: Cursor, mesh: Assembly) -> None:
        self.cursor, self.mesh = cursor, mesh
        self.version = 1.0
        self.count_type = self.tag_type = "i4"

    def read(self) -> None:
        cursor = self.cursor
        while cursor.peek():
            if not (name := cursor.line()).startswith(b"$"):
                raise cursor.fault(f"expected a section like $Nodes, not {quoted(name)}")
            end = (b"$END" if name.isupper() else b"$End") + name[1:]
            match name.lower():
                case b"$meshformat":
                    self._format()
                case b"$nodes" | b"$nod" | b"$parametricnodes":
                    self._node_blocks() if self.version >= 4 else self._node_list(b"Param" in name)
                case b"$elements" | b"$elm":
                    self._element_blocks() if self.version >= 4 else self._element_list()
                case b"$periodic":
                    self._periodic()
                case _:
                    found = cursor.data.find(end, cursor.position)
                    cursor.position = len(cursor.data) if found < 0 else found
            cursor.expect(end)

    def _format(self) -> None:
        cursor = self.cursor
        version, is_binary, size = cursor.line().split()[:3]
        self.version = float(version)
        if not 1 <= self.version <= 4.1 or 3 <= self.version < 4:
            raise cursor.fault(f"version {self.version} is not supported", "Save the mesh as version 4.1.")
        if self.version >= 4:
            self.count_type = f"u{int(size)}"
            self.tag_type = self.count_type if self.version > 4 else "i4"
        if int(is_binary):
            cursor.byte_order = "<" if cursor.data.startswith(b"\1", cursor.position) else ">"
            cursor.integer()

    def _size_of(self, kind: int) -> int:
        if kind not in SIZE_OF_TYPE:
            raise self.cursor.fault(f"elements of type {kind} are not supported", "Mesh without them.")
        return SIZE_OF_TYPE[kind]

    def _node_list(self, is_parametric: bool) -> None:
        cursor = self.cursor
        count = int(cursor.line())
        if cursor.byte_order and not is_parametric:
            tags, points = cursor.records(count, ("i4", 1), ("f8", 3))
            self.mesh.add_nodes(points, tags)
        elif not cursor.byte_order:
            rows = cursor.rows(count)
            self.mesh.add_nodes(rows.table(1, 3), rows.integers(0))
        else:
            for _ in range(count):
                tag, point, entity = cursor.records(1, ("i4", 1), ("f8", 3), ("i4", 2))
                cursor.numbers(int(entity[0, 0]) % 3)  # only curves and surfaces have parameters
                self.mesh.add_nodes(point, tag)

    def _element_list(self) -> None:
        cursor = self.cursor
        left = int(cursor.line())
        if not cursor.byte_order:
            rows = cursor.rows(left)
            kinds, ranks = np.unique(rows.integers(1), return_inverse=True)
            sizes = np.array([self._size_of(kind) for kind in kinds.tolist()], np.int64)[ranks]
            first = 3 + rows.integers(2) if self.version >= 2 else 5
            if np.any(rows.widths != first + sizes):
                raise cursor.fault("an element above has more or fewer nodes than its type")
            self.mesh.add_elements(rows.integers(first, sizes), sizes)
            return
        while left > 0:
            kind, count, tags = cursor.integers(3).tolist()
            width = 1 + max(tags, 0) + self._size_of(kind)
            if count == 1:  # Gmsh gives each element a header of its own, so take all that have this one
                cursor.position -= 3 * 4
                width += 3
                count = self._run_of_headers(width, left)
            table = cursor.integers(count * width).reshape(count, width)
            self.mesh.add_elements(table[:, -self._size_of(kind) :])
            left -= count

    def _run_of_headers(self, width: int, most: int) -> int:
        cursor = self.cursor
        most = max(min(most, (len(cursor.data) - cursor.position) // (4 * width)), 1)
        headers = np.frombuffer(cursor.data, "i4", most * width, cursor.position).reshape(most, width)[:, :3]
        looked = 1
        while looked < most and (headers[:looked] == headers[0]).all():
            looked *= 4
        return int(np.append((headers[:looked] != headers[0]).any(axis=1), True).argmax())

    def _block_count(self) -> int:
        return int(self.cursor.integers(4 if self.version > 4 else 2, self.count_type)[0])

    def _node_blocks(self) -> None:
        cursor = self.cursor
        for _ in range(self._block_count()):
            *entity, is_parametric = cursor.integers(3).tolist()
            count = cursor.integer(self.count_type)
            width = 3 + (entity[0 if self.version > 4 else 1] if is_parametric else 0)
            if self.version > 4:
                tags = cursor.integers(count, self.tag_type)
                points = cursor.numbers(count * width).reshape(count, width)
            else:
                tags, points = cursor.records(count, ("i4", 1), ("f8", width))
            self.mesh.add_nodes(points, tags)

    def _element_blocks(self) -> None:
        cursor = self.cursor
        for _ in range(self._block_count()):
            width = 1 + self._size_of(int(cursor.integers(3)[2]))
            count = cursor.integer(self.count_type)
            self.mesh.add_elements(cursor.integers(count * width, self.tag_type).reshape(-1, width)[:, 1:])

    def _periodic(self) -> None:
        cursor, byte_order = self.cursor, self.cursor.byte_order
        cursor.byte_order = byte_order if self.version >= 4 else ""
        pairs = [np.empty(0, np.int64)]
        for _ in range(cursor.integer(self.tag_type)):
            cursor.integers(3)
            if self.version > 4:
                cursor.numbers(cursor.integer(self.count_type))
            elif not cursor.byte_order and cursor.peek() == b"Affine":
                cursor.line()
            if (count := cursor.integer(self.count_type.replace("u", "i"))) < 0:  # 4.0's mark of a transform
                cursor.numbers(AFFINE_NUMBERS)
                count = cursor.integer(self.count_type)
            pairs.append(cursor.integers(2 * count, self.tag_type))
        self.mesh.note_periodic(np.concatenate(pairs))
        cursor.byte_order = byte_order
