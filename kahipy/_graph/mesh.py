"""Element meshes. Nodes that share an element are adjacent."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NODE
from kahipy._errors import InputError
from kahipy._graph.arrays import check_ids, checked_node_count, checked_weights, vector, whole_numbers
from kahipy._graph.cliques import join_cliques
from kahipy._graph.records import Arrays, Mesh


def arrays_of_elements(cells: Any, n: Any, node_weights: Any) -> tuple[Arrays, Mesh]:
    sizes, nodes = flattened(cells)
    if node_weights is not None:
        node_weights = checked_weights(node_weights, None)
    n = checked_node_count(n, nodes, node_weights)
    check_ids("cells", nodes, n)
    mesh = Mesh(np.concatenate([[0], np.cumsum(sizes)]), nodes.astype(NODE))
    arrays = join_cliques(n, mesh.starts, mesh.nodes, "element")
    return arrays._replace(node_weights=checked_weights(node_weights, n)), mesh


def flattened(cells: Any) -> tuple[NDArray[np.int64], NDArray[Any]]:
    """The size of each element, and the nodes of one after the other."""
    if not hasattr(cells, "shape") or len(cells.shape) == 1:
        try:
            cells = list(cells)
            sizes = np.array([len(cell) for cell in cells], dtype=np.int64)
        except TypeError:
            raise InputError("cells must hold a list of node ids for each element.") from None
        return sizes, vector("cells", [v for cell in cells for v in cell])
    array = whole_numbers("cells", cells)
    if array.ndim != 2:
        raise InputError(f"cells must have a row of node ids for each element, not shape {array.shape}.")
    return np.full(len(array), array.shape[1], dtype=np.int64), array.ravel()
