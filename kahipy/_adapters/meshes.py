"""Meshes of meshio."""

from typing import Any

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._errors import InputError
from kahipy._graph import Graph
from kahipy._graph.arrays import check_ids
from kahipy._graph.building import graph_of_mesh
from kahipy._graph.mesh import flattened
from kahipy._graph.records import Mesh


def from_meshio(mesh: Any) -> Graph:
    """Each point is a node, and each cell of any dimension an element, in meshio's order."""
    blocks = [
        flattened(
            [np.concatenate(faces) for faces in block.data] if "polyhedron" in block.type else block.data
        )
        for block in mesh.cells
        if len(block.data)
    ]
    if not blocks:
        raise InputError("the mesh has no elements.")
    sizes = np.concatenate([sizes for sizes, _ in blocks])
    nodes = np.concatenate([nodes.astype(np.int64) for _, nodes in blocks])
    points = np.array(mesh.points, dtype=np.float64)
    check_ids("the mesh", nodes, len(points))
    is_drawable = points.ndim == 2 and np.isfinite(points).all()
    elements = Mesh(
        np.append(0, np.cumsum(sizes)), nodes.astype(NODE), points[:, :3] if is_drawable else None
    )
    return graph_of_mesh(len(points), elements)
