import random

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

from kahipy._refinement.flow.network import Network
from tests.kernels import random_graph
from tests.oracle import grid

SOURCE, SINK = 0, 1
UNBOUNDED = 10**6
NO_LIMIT = 2**62


def scipy_flow(sample, terminals):
    """Node v is the arc from 2v to 2v + 1. `terminals` maps such halves to their side."""
    source, sink = 2 * sample.n, 2 * sample.n + 1
    capacity = np.zeros((sink + 1, sink + 1), np.int32)
    for v, weight in enumerate(sample.node_weights):
        capacity[2 * v, 2 * v + 1] = weight
    for u, v in sample.edges:
        capacity[2 * u + 1, 2 * v] = capacity[2 * v + 1, 2 * u] = UNBOUNDED
    for half, side in terminals.items():
        capacity[(source, half) if side == SOURCE else (half, sink)] = UNBOUNDED
    return int(maximum_flow(csr_array(capacity), source, sink).flow_value)


def network_of(sample, terminals, scale=1):
    network = Network(sample.n, 2 * len(sample.edges))
    for weight, row in zip(sample.node_weights, sample.neighbours(), strict=True):
        network.add_node(scale * weight, len(row))
    for u, v in sample.edges:
        network.add_edge(u, v)
    for half, side in terminals.items():
        network.add_terminal(half, side)
    return network


def random_problem(rng):
    if rng.random() < 0.5:
        sample = grid(rng.randint(2, 9), rng.randint(2, 9))
    else:
        sample = random_graph(rng, rng.randint(2, 40), rng.randint(1, 120))
    sample = sample._replace(weights=rng.choices(rng.choice([[1], range(4), range(1, 100)]), k=sample.n))
    ends = [(rng.randrange(sample.n), side) for side in (SOURCE, SINK) * rng.randint(1, 6)]
    return sample, {2 * v + side: side for v, side in ends}


@pytest.mark.parametrize("scale", [1, 2**40 + 1])
def test_flow_equals_scipy(scale):
    for seed in range(150):
        sample, terminals = random_problem(random.Random(seed))
        network = network_of(sample, terminals, scale)
        assert network.maximise(NO_LIMIT, NO_LIMIT)
        assert network.flow == scale * scipy_flow(sample, terminals), seed


@pytest.mark.parametrize("pierces", [False, True])
def test_terminals_added_to_a_solved_network_keep_it_exact(pierces):
    growths = 0
    for seed in range(80):
        rng = random.Random(seed)
        sample, terminals = random_problem(rng)
        network = network_of(sample, terminals)
        network.maximise(NO_LIMIT, NO_LIMIT)
        for _ in range(5):
            v, side, before = rng.randrange(sample.n), rng.choice((SOURCE, SINK)), network.flow
            halves = [2 * v + side]
            if pierces:
                halves += [2 * v + 1 - side, *(2 * u + side for u in sample.neighbours()[v])]
            if any(terminals.get(half, side) != side for half in halves):
                continue
            for half in halves:
                terminals[half] = side
                network.add_terminal(half, side)
            assert network.maximise(NO_LIMIT, NO_LIMIT)
            assert network.flow == scipy_flow(sample, terminals), seed
            growths += network.flow > before
    assert growths > 30


def test_a_flow_beyond_the_bound_is_reported():
    for seed in range(40):
        sample, terminals = random_problem(random.Random(seed))
        flow = scipy_flow(sample, terminals)
        assert network_of(sample, terminals).maximise(flow, NO_LIMIT)
        assert not network_of(sample, terminals).maximise(flow - 1, NO_LIMIT)
