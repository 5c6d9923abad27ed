"""Small graphs as plain lists, and a judge of separators that shares no code with the package."""

from fractions import Fraction
from itertools import accumulate, combinations
from pathlib import Path
from typing import NamedTuple

import kahipy


class Sample(NamedTuple):
    n: int
    edges: list
    weights: list | None = None

    @property
    def node_weights(self):
        return [1] * self.n if self.weights is None else self.weights

    def neighbours(self):
        lists = [[] for _ in range(self.n)]
        for u, v in self.edges:
            lists[u].append(v)
            lists[v].append(u)
        return lists

    def csr(self):
        lists = self.neighbours()
        return [0, *accumulate(map(len, lists))], [u for row in lists for u in row]

    def graph(self):
        return kahipy.Graph.from_csr(*self.csr(), node_weights=self.weights)

    def write(self, path):
        """Write a METIS file and return its path."""
        rows = [[u + 1 for u in row] for row in self.neighbours()]
        header = [self.n, len(self.edges)]
        if self.weights is not None:
            header.append(10)
            rows = [[weight, *row] for weight, row in zip(self.weights, rows, strict=True)]
        Path(path).write_text("".join(" ".join(map(str, row)) + "\n" for row in [header, *rows]))
        return path


def path(n, weights=None):
    return Sample(n, [(v, v + 1) for v in range(n - 1)], weights)


def star(leaves):
    return Sample(leaves + 1, [(0, leaf) for leaf in range(1, leaves + 1)])


def clique(n):
    return Sample(n, list(combinations(range(n), 2)))


def grid(rows, columns):
    n = rows * columns
    across = [(v, v + 1) for v in range(n) if (v + 1) % columns]
    return Sample(n, across + [(v, v + columns) for v in range(n - columns)])


def read_labels(path):
    return [int(line) for line in Path(path).read_text().splitlines()]


def block_limit(sample, k, imbalance):
    return int((1 + Fraction(str(imbalance))) * -(-sum(sample.node_weights) // k))


def judge(sample, labels, k, imbalance=None):
    """Assert that the labels are a separator, balanced if `imbalance` is given.

    Returns the separator's weight and the list of block weights.
    """
    labels = [int(label) for label in labels]
    assert len(labels) == sample.n
    assert all(0 <= label <= k for label in labels)
    assert all(labels[u] == labels[v] or k in (labels[u], labels[v]) for u, v in sample.edges)
    weights = [0] * (k + 1)
    for label, weight in zip(labels, sample.node_weights, strict=True):
        weights[label] += weight
    if imbalance is not None:
        assert max(weights[:k]) <= block_limit(sample, k, imbalance)
    return weights[k], weights[:k]
