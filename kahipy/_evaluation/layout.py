"""A spectral layout, for graphs that come without coordinates."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from kahipy._graph import Graph

Points = NDArray[np.float64]

PIVOTS = 24
SMOOTHING_STEPS = 10
# Smaller components, and all but the largest few, are too small on the page to show a shape.
SMALLEST_SHAPED, MOST_SHAPED = 5, 50
MARGIN = 1.15


def spectral_layout(graph: Graph) -> Points:
    """Each component in a square whose area follows its size, the squares in rows."""
    xadj, adjncy, _ = graph._arrays
    matrix = csr_array((np.ones(len(adjncy)), adjncy, xadj), shape=(graph.n, graph.n))
    _, component = connected_components(matrix, directed=False)
    sizes = np.bincount(component)
    members = np.argsort(component, kind="stable")
    starts = np.cumsum(sizes) - sizes
    angles = np.empty(graph.n)
    angles[members] = (
        2 * np.pi * (np.arange(graph.n) - starts[component[members]]) / sizes[component[members]]
    )
    points = 0.3 * np.column_stack([np.cos(angles), np.sin(angles)])
    largest_first = np.argsort(-sizes, kind="stable")
    for index in largest_first[:MOST_SHAPED]:
        if sizes[index] >= SMALLEST_SHAPED:
            nodes = members[starts[index] : starts[index] + sizes[index]]
            points[nodes] = _eigenvectors(matrix[nodes][:, nodes])
    sides = np.sqrt(sizes)
    return np.asarray(points * sides[component, None] + _centres(sides, largest_first)[component])


def _eigenvectors(matrix: Any) -> Points:
    """The two smoothest modes of a connected graph's Laplacian, fitted into the unit square around 0.

    They are sought among the combinations of a few distance vectors. That takes linear time on every
    kind of graph, and keeps out the modes that live on a single dangling path.
    """
    degrees = np.diff(matrix.indptr)[:, None]
    basis = _pivot_distances(matrix)
    for _ in range(SMOOTHING_STEPS if len(basis) > 10 * PIVOTS else 0):
        basis = (basis + matrix @ basis / degrees) / 2
    basis -= basis.mean(axis=0)
    scales, directions = np.linalg.eigh(basis.T @ basis)
    independent = scales > 1e-10 * scales[-1]
    basis = basis @ (directions[:, independent] / np.sqrt(scales[independent]))
    _, modes = np.linalg.eigh(basis.T @ (degrees * basis - matrix @ basis))
    points = np.zeros((len(basis), 2))
    points[:, : modes.shape[1]] = basis @ modes[:, :2]
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    return np.asarray(points / np.ptp(points, axis=0).max())


def _pivot_distances(matrix: Any) -> Points:
    """Distances from nodes that are each as far as possible from the earlier ones."""
    n = matrix.shape[0]
    distances = np.empty((n, min(PIVOTS, n)))
    nearest = np.full(n, np.inf)
    for column in distances.T:
        column[:] = dijkstra(matrix, indices=int(nearest.argmax()), unweighted=True)
        np.minimum(nearest, column, out=nearest)
    return distances


def _centres(sides: Points, largest_first: NDArray[np.intp]) -> Points:
    row_width = MARGIN * max(1.2 * np.sqrt((sides**2).sum()), sides.max(initial=0))
    centres = np.empty((len(sides), 2))
    x = top = bottom = 0.0
    for index in largest_first.tolist():
        side = MARGIN * sides[index]
        if x + side > row_width:
            x, top = 0.0, bottom
        centres[index] = x + side / 2, top - side / 2
        x, bottom = x + side, min(bottom, top - side)
    return centres
