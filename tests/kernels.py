"""Seeded odd inputs for the solver's kernels, and recounts that share no code with them."""

import random
from itertools import combinations

import numpy as np

from kahipy._coarsening.graph_level import GraphLevel
from kahipy._core.csr import Csr
from kahipy._core.random import Random
from kahipy._core.separator import Limits
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from tests.oracle import Sample, clique, grid, judge, path, star


def workspace_for(sample, k=2, seed=0, stop=None):
    return Workspace(max(sample.n, 2), k, Random(seed), stop or Stop())


def csr_of(sample, edge_weights=None):
    """`edge_weights` has one entry per edge of the sample."""
    xadj, adjncy = sample.csr()
    arc_weights = None
    if edge_weights is not None:
        weight_of = dict(zip(map(frozenset, sample.edges), edge_weights, strict=True))
        rows = enumerate(sample.neighbours())
        arc_weights = np.array([weight_of[frozenset((v, u))] for v, row in rows for u in row], np.int32)
    node_weights = np.array(sample.node_weights, np.int64)
    return Csr(np.array(xadj, np.int64), np.array(adjncy, np.int32), node_weights, arc_weights)


def union(*samples):
    n, edges, weights = 0, [], []
    for sample in samples:
        edges += [(u + n, v + n) for u, v in sample.edges]
        weights += sample.node_weights
        n += sample.n
    return Sample(n, edges, weights)


def random_graph(rng, n, m):
    pairs = list(combinations(range(n), 2))
    return Sample(n, rng.sample(pairs, min(m, len(pairs))))


def hub_graph(rng, n):
    """Each node attaches to one or two earlier ones, by preference to those of high degree."""
    edges = [(0, 1)]
    for v in range(2, n):
        edges += [(u, v) for u in {rng.choice(rng.choice(edges)) for _ in range(2)}]
    return Sample(n, edges)


def with_twins(sample, copies):
    """Node v becomes a clique of the nodes copies * v and up."""
    pairs = [(a, b) for a in range(copies) for b in range(copies)]
    between = [(copies * u + a, copies * v + b) for u, v in sample.edges for a, b in pairs]
    within = [(copies * v + a, copies * v + b) for v in range(sample.n) for a, b in pairs if a < b]
    return Sample(copies * sample.n, between + within)


SHAPES = (
    lambda rng: grid(rng.randint(2, 12), rng.randint(2, 12)),
    lambda rng: random_graph(rng, rng.randint(1, 8), rng.randint(0, 12)),
    lambda rng: random_graph(rng, rng.randint(20, 60), rng.randint(10, 150)),
    lambda rng: hub_graph(rng, rng.randint(10, 150)),
    lambda rng: path(rng.randint(1, 40)),
    lambda rng: star(rng.randint(1, 70)),
    lambda rng: clique(rng.randint(2, 10)),
    lambda rng: with_twins(grid(rng.randint(2, 5), rng.randint(2, 6)), rng.randint(2, 3)),
    lambda rng: union(*(grid(rng.randint(1, 5), rng.randint(1, 5)) for _ in range(rng.randint(2, 8)))),
)
WEIGHTS = ([1], [1], [1, 2, 3, 9], [0, 0, 1, 4], [1] * 20 + [60], [2**33, 2**40 + 1, 5], [0])


def odd_sample(rng):
    sample = rng.choice(SHAPES)(rng)
    return sample._replace(weights=rng.choices(rng.choice(WEIGHTS), k=sample.n))


def grown_partition(rng, sample, k):
    """Ragged blocks of uneven size, some maybe empty."""
    labels, neighbours = [None] * sample.n, sample.neighbours()
    front = [(rng.randrange(sample.n), block) for block in range(k)]
    while front:
        v, block = front.pop(rng.randrange(len(front)))
        if labels[v] is None:
            labels[v] = block
            front += [(u, block) for u in neighbours[v]]
    return [rng.randrange(k) if label is None else label for label in labels]


class Case:
    """A labelled graph with limits, loaded for the kernels."""

    def __init__(self, sample, labels, k, maximum, minimum=0, seed=0, stop=None, edge_weights=None):
        self.sample, self.k, self.maximum, self.minimum = sample, k, maximum, minimum
        self.edge_weights = edge_weights or [1] * len(sample.edges)
        self.workspace = workspace_for(sample, k, seed, stop)
        self.level = GraphLevel(csr_of(sample, edge_weights), Limits(k, maximum, minimum))
        self.separator = self.level.separator
        self.level.load(np.array(labels, np.int32))

    @property
    def labels(self):
        return self.separator.label_array().tolist()

    def recount(self):
        """Assert that the separator is valid and its caches true. Returns overload, shortfall, weight."""
        labels = self.labels
        weight, blocks = judge(self.sample, labels, self.k)
        overload = sum(max(block - self.maximum, 0) for block in blocks)
        empty = self.k - len(set(labels) - {self.k})
        shortfall = sum(max(self.minimum - block, 0) for block in blocks) + empty
        assert self.separator.weight_array().tolist() == [*blocks, weight]
        assert sorted(self.separator.member_array()) == [v for v, at in enumerate(labels) if at == self.k]
        assert self.separator.costs() == (overload, shortfall, weight)
        return overload, shortfall, weight

    def touched_blocks(self):
        """For each separator node, the blocks of its neighbours."""
        labels, rows = self.labels, enumerate(self.sample.neighbours())
        return {v: {labels[u] for u in row} - {self.k} for v, row in rows if labels[v] == self.k}

    def assert_committed(self):
        labels = self.labels
        self.separator.rollback()
        assert self.labels == labels


def odd_case(seed, balanced=True, stop=None):
    """A valid but poor separator of an odd graph."""
    rng = random.Random(seed)
    sample, k = odd_sample(rng), rng.choice([2, 2, 3, 4, 7, 16])
    share = -(-sum(sample.node_weights) // k)
    maximum, minimum = share * rng.choice([100, 103, 120, 200]) // 100, share * rng.choice([0, 0, 3, 8]) // 10
    labels = grown_partition(rng, sample, k)
    for u, v in sample.edges:
        if labels[u] != labels[v] and k not in (labels[u], labels[v]):
            labels[rng.choice((u, v))] = k
    loads, idle_rate = [0] * (k + 1), rng.choice([0, 0, 0.1, 0.7])
    for v, weight in enumerate(sample.node_weights):
        if rng.random() < idle_rate or (balanced and loads[labels[v]] + weight > maximum):
            labels[v] = k
        loads[labels[v]] += weight
    return Case(sample, labels, k, maximum, minimum, seed, stop)
