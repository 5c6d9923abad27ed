import random
from itertools import product

import numpy as np
import pytest

from kahipy._core.separator import Limits, Separator
from kahipy._refinement.one_sided import OneSidedAnnealing
from tests.kernels import csr_of, random_graph, workspace_for
from tests.oracle import judge

PENALTY = 10_000
SAMPLE = random_graph(random.Random(0), 200, 800)


def annealed(sample, maxima, minima=(0, 0), costs=None, fixed=None, connected=False, seed=0):
    """The labels, from a start with all nodes in the separator."""
    graph, limits = csr_of(sample), Limits(2)
    if costs is not None:
        graph = graph.with_costs(np.int64(costs), PENALTY, fixed)
    limits.set_each(list(maxima), list(minima))
    limits.connected = connected
    separator = Separator(graph, limits)
    separator.load(np.full(sample.n, 2, np.int32))
    annealing = OneSidedAnnealing(workspace_for(sample, seed=seed), heat=0.5)
    annealing.allowance = 2000 * (sample.n + len(sample.edges))
    annealing(separator)
    return separator.label_array().tolist()


def optimum(sample, maximum):
    return min(
        labels.count(2)
        for labels in product(range(3), repeat=sample.n)
        if all(0 < labels.count(block) <= maximum for block in (0, 1))
        and all(labels[u] + labels[v] != 1 for u, v in sample.edges)
    )


@pytest.mark.parametrize("seed", range(12))
def test_tiny_graphs_are_solved(seed):
    sample = random_graph(random.Random(seed), 9, 12 + seed)
    weight, blocks = judge(sample, annealed(sample, (4, 4)), 2)
    assert weight == optimum(sample, 4)
    assert 0 < min(blocks) <= max(blocks) <= 4


@pytest.mark.parametrize(
    ("maxima", "minima"), [((105, 105), (0, 0)), ((40, 130), (0, 0)), ((105, 105), (50, 50))]
)
def test_each_block_keeps_its_limits(maxima, minima):
    _, blocks = judge(SAMPLE, annealed(SAMPLE, maxima, minima), 2)
    assert all(max(low, 1) <= block <= high for low, block, high in zip(minima, blocks, maxima, strict=True))


def test_the_separator_follows_the_costs():
    costs = random.Random(1).choices([1, 9], k=SAMPLE.n)
    priced = SAMPLE._replace(weights=costs)
    aware, blind = (judge(priced, annealed(SAMPLE, (105, 105), costs=each), 2)[0] for each in (costs, None))
    assert aware < 0.8 * blind


def test_protected_nodes_leave_the_separator():
    labels = annealed(SAMPLE, (105, 105), costs=[PENALTY] * 10 + [1] * 190)
    assert max(judge(SAMPLE, labels, 2)[1]) <= 105
    assert 2 not in labels[:10]


def test_fixed_nodes_and_connected_blocks_are_left_alone():
    fixed = np.int32([0] + [-1] * 199)
    assert set(annealed(SAMPLE, (105, 105), costs=[PENALTY] + [1] * 199, fixed=fixed)) == {2}
    assert set(annealed(SAMPLE, (105, 105), connected=True)) == {2}


def test_a_seed_fixes_the_result():
    first, again, other = (annealed(SAMPLE, (105, 105), seed=seed) for seed in (1, 1, 2))
    assert first == again != other
