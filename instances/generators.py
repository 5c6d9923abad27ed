"""Seeded graph families. Each takes a rough node count and gives the graph and, if it has any, its points."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from instances.metis_file import Csr, from_edges

Points = NDArray[np.float64]

# Centre and radius of each hole in the 2 x 1 plate.
HOLES = np.array(
    [[0.36, 0.62, 0.17], [0.72, 0.25, 0.11], [1.05, 0.66, 0.13], [1.52, 0.42, 0.22], [1.83, 0.82, 0.06]]
)
# At a hole's rim the plate's points are three times as close as far from it.
RIM_SPACING, SPACING_SLOPE, LARGEST_SPACING = 1.0, 9.0, 3.0
RELAXATION_STEPS = 40
GEOMETRIC_DEGREE = 10
POWER_LAW_DEGREE, POWER_LAW_EXPONENT = 8, 2.5


class Generated(NamedTuple):
    graph: Csr
    points: Points | None


def mesh2d(nodes: int, rng: np.random.Generator) -> Generated:
    """A jittered square grid, each cell split into two triangles along a random diagonal."""
    side = max(2, round(math.sqrt(nodes)))
    ids = np.arange(side * side, dtype=np.int32).reshape(side, side)
    falling = rng.random((side - 1, side - 1)) < 0.5
    tails = [ids[:, :-1], ids[:-1], np.where(falling, ids[:-1, :-1], ids[:-1, 1:])]
    heads = [ids[:, 1:], ids[1:], np.where(falling, ids[1:, 1:], ids[1:, :-1])]
    graph = from_edges(ids.size, np.concatenate(tails, axis=None), np.concatenate(heads, axis=None))
    return Generated(graph, _grid_points(ids.shape) + rng.uniform(-0.2, 0.2, (ids.size, 2)))


def mesh3d(nodes: int, rng: np.random.Generator) -> Generated:
    """A cubic grid with a diagonal on a random quarter of its faces."""
    side = max(2, round(nodes ** (1 / 3)))
    ids = np.arange(side**3, dtype=np.int32).reshape(side, side, side)
    tails, heads = [], []
    for axis in range(3):
        turned = np.moveaxis(ids, axis, 2)
        braced = rng.random((side - 1, side - 1, side)) < 0.25
        tails += [turned[:, :, :-1], turned[:-1, :-1][braced]]
        heads += [turned[:, :, 1:], turned[1:, 1:][braced]]
    graph = from_edges(ids.size, np.concatenate(tails, axis=None), np.concatenate(heads, axis=None))
    return Generated(graph, _grid_points(ids.shape))


def geometric(nodes: int, rng: np.random.Generator) -> Generated:
    """Random points in the unit square, joined when close, and numbered strip by strip."""
    from scipy.spatial import KDTree

    radius = math.sqrt(GEOMETRIC_DEGREE / (math.pi * nodes))
    points = rng.random((nodes, 2))
    points = points[np.lexsort((points[:, 0], points[:, 1] // radius))]
    pairs = KDTree(points).query_pairs(radius, output_type="ndarray")
    return Generated(from_edges(nodes, pairs[:, 0], pairs[:, 1]), points)


def powerlaw(nodes: int, rng: np.random.Generator) -> Generated:
    """Random edges whose ends are drawn so that the expected degrees follow a power law."""
    shares = rng.permutation(np.arange(1, nodes + 1) ** (-1 / (POWER_LAW_EXPONENT - 1)))
    tails, heads = rng.choice(nodes, (2, nodes * POWER_LAW_DEGREE // 2), p=shares / shares.sum())
    return Generated(from_edges(nodes, tails, heads), None)


def plate(nodes: int, rng: np.random.Generator) -> Generated:
    """A triangulated plate with five holes, refined towards their rims."""
    candidates = rng.random((20 * nodes + 100, 2)) * [2, 1]
    candidates = candidates[_rim_distance(candidates) > 0]
    density = _spacing(candidates) ** -2.0
    points = rng.choice(candidates, max(nodes, 4), replace=False, p=density / density.sum())
    for _ in range(RELAXATION_STEPS):
        points = _relax(points)
    points = points[np.argsort(points[:, 0], kind="stable")]
    return Generated(_triangulate(points), points)


def _grid_points(shape: tuple[int, ...]) -> Points:
    return np.indices(shape, dtype=np.float64).reshape(len(shape), -1).T


def _rim_distance(points: Points) -> Points:
    """The distance to the nearest hole, negative inside it."""
    return np.asarray(np.min([np.hypot(*(points - hole[:2]).T) - hole[2] for hole in HOLES], axis=0))


def _spacing(points: Points) -> Points:
    return np.clip(RIM_SPACING + SPACING_SLOPE * _rim_distance(points), RIM_SPACING, LARGEST_SPACING)


def _triangulate(points: Points) -> Csr:
    from scipy.spatial import Delaunay

    # Joggling keeps the points on the plate's straight borders in the triangulation.
    triangles = Delaunay(points, qhull_options="QJ").simplices
    corners = points[triangles]
    (ax, ay), (bx, by) = (corners[:, 1] - corners[:, 0]).T, (corners[:, 2] - corners[:, 0]).T
    triangles = triangles[(_rim_distance(corners.mean(axis=1)) > 0) & (abs(ax * by - ay * bx) > 1e-12)]
    return from_edges(len(points), triangles.ravel(), np.roll(triangles, 1, axis=1).ravel())


def _relax(points: Points) -> Points:
    """Let edges that are too short push their ends apart, then put escaped points back on the border."""
    graph = _triangulate(points)
    tails, heads = graph.tails(), graph.adjncy
    away = points[tails] - points[heads]
    lengths = np.maximum(np.hypot(*away.T), 1e-12)
    wanted = _spacing((points[tails] + points[heads]) / 2)
    # A fifth longer than there is room for, so that the points press against the borders.
    wanted *= 1.2 * math.sqrt((lengths**2).sum() / max((wanted**2).sum(), 1))
    moved = points.copy()
    np.add.at(moved, tails, 0.2 * away * np.maximum(wanted / lengths - 1, 0)[:, None])
    for hole in HOLES:
        outward = moved - hole[:2]
        moved = hole[:2] + outward * np.maximum(hole[2] / np.hypot(*outward.T), 1)[:, None]
    return np.clip(moved, 0, [2, 1])


FAMILIES: dict[str, Callable[[int, np.random.Generator], Generated]] = {
    family.__name__: family for family in (mesh2d, mesh3d, geometric, powerlaw, plate)
}


def generate(family: str, nodes: int, seed: int = 0) -> Generated:
    return FAMILIES[family](nodes, np.random.default_rng(seed))
