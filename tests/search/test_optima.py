"""Separators whose least weight is known."""

import random
from itertools import combinations, product

import numpy as np
import pytest

import kahipy
from tests.oracle import Sample, judge

PRESETS = ["fast", "eco", "strong"]


def box(shape, kept=None):
    """A grid with shuffled ids, or the points of it that `kept` allows."""
    points = np.indices(shape)
    inside = np.ones(shape, bool) if kept is None else kept(*points)
    ids = np.full(shape, -1)
    ids[inside] = np.random.default_rng(0).permutation(np.count_nonzero(inside))
    pairs = np.concatenate(
        [
            np.stack([each[:-1].ravel(), each[1:].ravel()], 1)
            for each in (ids.swapaxes(0, a) for a in range(len(shape)))
        ]
    )
    return kahipy.Graph.from_edges(pairs[(pairs >= 0).all(1)])


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize(
    ("shape", "imbalance", "optimum"), [((20, 20, 20), 0.03, 300), ((300, 300), 0.2, 268)]
)
def test_a_grid_is_cut_diagonally(shape, imbalance, optimum, preset):
    weight = kahipy.node_separator(box(shape), imbalance=imbalance, preconfiguration=preset).weight
    assert optimum <= weight <= optimum * (1.1 if preset == "fast" else 1.01)


@pytest.mark.parametrize("preset", PRESETS)
def test_a_box_with_holes_is_cut_diagonally(preset):
    def kept(x, y, z):
        return (x % 8 < 6) | (y % 8 < 6) | (z % 8 < 6) | (x > 20) | (y > 20) | (z > 20)

    graph = box((22, 22, 22), kept)
    best_plane = 22 * 22 - 4 * 4
    assert kahipy.node_separator(graph, imbalance=0.03, preconfiguration=preset).weight <= 0.85 * best_plane


@pytest.mark.parametrize("preset", PRESETS)
def test_the_heavy_middle_of_a_path_beats_its_ends(preset):
    graph = kahipy.Graph.from_edges([(0, 1), (1, 2)], node_weights=[5, 7, 5])
    result = kahipy.node_separator(graph, preconfiguration=preset)
    assert (result.separator.tolist(), result.block_weights.tolist()) == ([1], [5, 5])


def test_a_tiny_input_separator_gives_way_to_the_optimum():
    graph = kahipy.Graph.from_edges([(0, 1), (1, 2)], node_weights=[5, 7, 5])
    assert kahipy.node_separator(graph, input_separator=[2, 0, 2]).separator.tolist() == [1]


def cost(sample, labels, k, minimum):
    loads = [
        sum(w for w, label in zip(sample.node_weights, labels, strict=True) if label == b)
        for b in range(k + 1)
    ]
    shortfall = max(minimum - min(loads[:k]), 0) + k - len(set(labels) - {k})
    return max(loads[:k]), (shortfall, loads[k])


@pytest.mark.filterwarnings("ignore::kahipy.KahipyWarning")
@pytest.mark.parametrize("seed", range(40))
def test_a_tiny_graph_gets_the_optimum(seed):
    rng = random.Random(seed)
    k = rng.choice([2, 2, 3, 4])
    n = rng.randint(k, {2: 9, 3: 7, 4: 6}[k])
    edges = [pair for pair in combinations(range(n), 2) if rng.random() < 0.35]
    sample, least = Sample(n, edges, rng.choices([0, 1, 2, 5, 7, 30], k=n)), rng.choice([0, 0, 0.5])
    result = kahipy.node_separator(
        sample.graph(), k, imbalance=0.25, min_block_size=least, preconfiguration=PRESETS[seed % 3]
    )
    judge(sample, result.labels, k, 0.25)
    minimum = int(np.ceil(least * -(-sum(sample.node_weights) // k)))
    costs = (
        cost(sample, labels, k, minimum)
        for labels in product(range(k + 1), repeat=n)
        if all(labels[u] == labels[v] or k in (labels[u], labels[v]) for u, v in edges)
    )
    best = min(each for heaviest, each in costs if heaviest <= result.block_limit)
    assert cost(sample, result.labels.tolist(), k, minimum)[1] == best
