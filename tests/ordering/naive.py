"""Elimination by the definition, and graphs to try it on."""

import random
from itertools import combinations

import numpy as np
import scipy.sparse as sp

from kahipy._core.csr import Csr
from tests.oracle import Sample, clique, grid, path, star


def column_counts(sample, order):
    """The neighbours that each node has when its turn comes."""
    neighbours = [set(row) for row in sample.neighbours()]
    counts = []
    for v in order:
        counts.append(len(neighbours[v]))
        for u in neighbours[v]:
            neighbours[u] |= neighbours[v]
            neighbours[u] -= {u, v}
    return counts


def fill_edges(sample, order):
    return sum(column_counts(sample, order)) - len(sample.edges)


def csr(sample):
    xadj, adjncy = sample.csr()
    return Csr(np.array(xadj, np.int64), np.array(adjncy, np.int32), np.array(sample.node_weights, np.int64))


def random_graph(seed, most_nodes=40):
    rng = random.Random(seed)
    n = rng.randint(1, most_nodes)
    degree = rng.choice([1, 2, 3, 5, 12])
    return Sample(n, [pair for pair in combinations(range(n), 2) if rng.random() * n < degree])


def cycle(n):
    return Sample(n, [(v, (v + 1) % n) for v in range(n)])


def union(*samples):
    n, edges = 0, []
    for sample in samples:
        edges += [(u + n, v + n) for u, v in sample.edges]
        n += sample.n
    return Sample(n, edges)


def blown_up(sample, sizes):
    """Node v becomes a clique of sizes[v] indistinguishable nodes. Also returns the cliques."""
    ends = np.cumsum(sizes).tolist()
    groups = [range(end - size, end) for end, size in zip(ends, sizes, strict=True)]
    inside = [pair for group in groups for pair in combinations(group, 2)]
    between = [(a, b) for u, v in sample.edges for a in groups[u] for b in groups[v]]
    return Sample(ends[-1], inside + between), groups


def with_hubs(sample, hubs):
    """The new nodes are adjacent to every old one."""
    spokes = [(v, sample.n + hub) for hub in range(hubs) for v in range(sample.n)]
    return Sample(sample.n + hubs, sample.edges + spokes)


SHAPES = {
    "empty": Sample(0, []),
    "one node": Sample(1, []),
    "no edges": Sample(300, []),
    "path": path(300),
    "cycle": cycle(300),
    "star": star(300),
    "clique": clique(140),
    "bipartite": with_hubs(Sample(200, []), 5),
    "grid": grid(20, 25),
    "grid with hubs": with_hubs(grid(20, 25), 2),
    "twins": blown_up(grid(13, 13), [1 + v % 3 for v in range(169)])[0],
    "components": union(grid(15, 15), clique(5), cycle(7), Sample(3, []), grid(14, 16)),
}


def tree(sample, order):
    """By position: the parent, and the column's count without the diagonal."""
    position = {v: at for at, v in enumerate(order)}
    neighbours = sample.neighbours()
    later = [{position[u] for u in neighbours[v] if position[u] > at} for at, v in enumerate(order)]
    for column in later:
        for row in column:
            later[row] |= {other for other in column if other > row}
    return [min(column, default=-1) for column in later], [len(column) for column in later]


def root_paths(parent):
    paths = [[at] for at in range(len(parent))]
    for nodes in paths:
        while parent[nodes[-1]] >= 0:
            nodes.append(parent[nodes[-1]])
    return paths


def stokes(side):
    """Flow on a staggered grid: both velocities, then all pressures but one."""
    step = sp.diags([-1.0, 1.0], [-1, 0], (side, side - 1))
    same, inner = sp.identity(side), sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (side - 1, side - 1))
    across = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (side, side))
    viscosity = sp.block_diag([sp.kronsum(inner, across), sp.kronsum(across, inner)])
    divergence = sp.hstack([sp.kron(same, step), sp.kron(step, same)], "csr")[1:]
    matrix = sp.bmat([[viscosity, divergence.T], [divergence, None]], "csc")
    matrix.eliminate_zeros()
    return matrix
