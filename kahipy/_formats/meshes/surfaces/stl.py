"""STL files. Their triangles have coordinates but no ids, so corners at the same place are one node."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cursor import DAMAGED, Cursor

TITLE_BYTES, TRIANGLE_BYTES = 80, 50


def read(source: Source, mesh: Assembly) -> None:
    corners = _binary_corners(source, mesh) if b"\0" in source.data else _text_corners(source, mesh)
    _, firsts, ranks = np.unique(corners.reshape(-1, 3), axis=0, return_index=True, return_inverse=True)
    order = np.argsort(firsts)
    mesh.add_nodes(corners.reshape(-1, 3)[firsts[order]])
    mesh.add_elements(np.argsort(order)[ranks].reshape(-1, 3) + 1)


def _binary_corners(source: Source, mesh: Assembly) -> NDArray[Any]:
    cursor = Cursor(source.data, mesh.findings)
    cursor.position, cursor.byte_order = TITLE_BYTES, "<"
    corners = cursor.records(cursor.integer("u4"), ("f4", 3), ("f4", 9), ("u2", 1))[1]
    if cursor.bytes_left >= TRIANGLE_BYTES:
        raise cursor.fault("the file has more triangles than its header announces")
    return corners


def _text_corners(source: Source, mesh: Assembly) -> NDArray[Any]:
    text = source.data.lower()
    corners = re.findall(rb"(?m)^[ \t]*vertex\s(.*)", text)
    facets = len(re.findall(rb"(?m)^[ \t]*endfacet", text))
    if len(corners) != 3 * facets or text.rfind(b"endsolid") < text.rfind(b"endfacet"):
        raise mesh.findings.fatal(0, "a facet lacks its three vertices, or the solid its end", DAMAGED)
    return Cursor(b"\n".join(corners), mesh.findings).numbers(9 * facets)
