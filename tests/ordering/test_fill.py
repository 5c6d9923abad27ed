import numpy as np
import pytest

from kahipy import OrderingResult
from tests.oracle import star
from tests.ordering import naive


@pytest.mark.parametrize("seed", range(60))
def test_the_counts_of_a_random_order_are_those_of_naive_elimination(seed):
    sample = naive.random_graph(seed)
    order = np.random.default_rng(seed).permutation(sample.n)
    counts = naive.column_counts(sample, order.tolist())
    result = OrderingResult(sample.graph(), order, 0)
    assert result.factor_nonzeros == sum(counts)
    assert result.fill_edges == sum(counts) - len(sample.edges)
    assert result.operations == sum((count + 1) ** 2 for count in counts)


@pytest.mark.parametrize("seed", range(20))
def test_the_factor_of_a_weighted_graph_is_that_of_its_rows(seed):
    sample, rng = naive.random_graph(seed, 25), np.random.default_rng(seed)
    order, weights = rng.permutation(sample.n), rng.integers(0, 5, sample.n)
    rows, groups = naive.blown_up(sample, np.maximum(weights, 1).tolist())
    counts = naive.column_counts(rows, [row for v in order for row in groups[v]])
    result = OrderingResult(sample._replace(weights=weights.tolist()).graph(), order, 0)
    assert result.factor_nonzeros == sum(counts)
    assert result.operations == sum((count + 1) ** 2 for count in counts)
    assert result.fill_edges == naive.fill_edges(sample, order.tolist())


def test_a_full_factor_is_counted_without_being_formed():
    n = 100_000
    result = OrderingResult(star(n - 1).graph(), np.arange(n), 0)
    assert result.factor_nonzeros == n * (n - 1) // 2
    assert result.operations == n * (n + 1) * (2 * n + 1) // 6


def test_a_result_must_be_a_permutation():
    with pytest.raises(AssertionError, match="not a permutation"):
        OrderingResult(star(2).graph(), np.array([0, 1, 1]), 0)
