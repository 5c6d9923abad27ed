"""Elimination by the definition, and graphs to try it on."""

import random
from itertools import combinations

import numpy as np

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
