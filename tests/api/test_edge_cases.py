"""Odd graphs and odd options have defined results, with every preset."""

import warnings

import pytest

import kahipy
from kahipy import KahipyWarning
from tests import oracle
from tests.oracle import Sample


@pytest.fixture(params=["fast", "eco", "strong", "paper"])
def separate(request):
    """Separates and judges. A warning that the test does not expect fails it."""

    def run(sample, k, imbalance=0.2, **options):
        result = kahipy.node_separator(
            sample.graph(), k, imbalance=imbalance, preconfiguration=request.param, **options
        )
        assert oracle.judge(sample, result.labels, k, imbalance) == (
            result.weight,
            result.block_weights.tolist(),
        )
        assert result.block_limit == oracle.block_limit(sample, k, imbalance)
        return result

    with warnings.catch_warnings():
        warnings.simplefilter("error", KahipyWarning)
        yield run


def test_no_nodes(separate):
    with pytest.warns(KahipyWarning, match="2 of 2 blocks are empty"):
        result = separate(Sample(0, []), 2)
    assert (result.weight, len(result.separator), len(result.permutation)) == (0, 0, 0)
    assert [len(block) for block in result.blocks] == [0, 0]


def test_one_node(separate):
    with pytest.warns(KahipyWarning, match="1 of 2 blocks is empty: the graph has fewer nodes"):
        assert separate(Sample(1, []), 2).weight == 0


@pytest.mark.parametrize("k", [2, 3, 7, 50])
def test_no_edges(separate, k):
    result = separate(Sample(50, []), k, imbalance=0)
    assert result.weight == 0
    assert result.block_weights.min() > 0


def test_one_block(separate):
    assert separate(oracle.grid(6, 7), 1, imbalance=0).labels.tolist() == [0] * 42


def test_more_blocks_than_isolated_nodes(separate):
    with pytest.warns(KahipyWarning, match="6 of 10 blocks are empty"):
        assert separate(Sample(4, []), 10).weight == 0


def test_more_blocks_than_path_nodes(separate):
    with pytest.warns(KahipyWarning, match="7 of 10 blocks are empty"):
        assert separate(oracle.path(5), 10).separator.tolist() == [1, 3]


def test_as_many_blocks_as_may_be(separate):
    with pytest.warns(KahipyWarning, match="blocks are empty"):
        assert separate(oracle.path(5), 1_000_000).separator.tolist() == [1, 3]


@pytest.mark.parametrize(("n", "k"), [(2, 2), (10, 2), (40, 2), (30, 4), (64, 2), (150, 3)])
def test_a_clique_fills_one_block(separate, n, k):
    with pytest.warns(KahipyWarning, match=f"{k - 1} of {k} blocks (is|are) empty: no separator was found"):
        result = separate(oracle.clique(n), k)
    assert result.weight == n - result.block_limit


@pytest.mark.parametrize(("leaves", "k"), [(2, 2), (9, 3), (3000, 2), (3000, 16)])
def test_a_star_loses_its_centre(separate, leaves, k):
    assert separate(oracle.star(leaves), k, imbalance=0.03).separator.tolist() == [0]


@pytest.mark.parametrize(("n", "k"), [(3, 2), (5, 3), (101, 2), (1000, 2), (1000, 5)])
def test_a_path_loses_one_node_between_blocks(separate, n, k):
    assert separate(oracle.path(n), k).weight == k - 1


@pytest.mark.parametrize("k", [2, 5, 64])
def test_thousands_of_components_are_packed_whole(separate, k):
    triangles = [(v + a, v + b) for v in range(0, 9000, 3) for a, b in [(0, 1), (1, 2), (0, 2)]]
    assert separate(Sample(9000, triangles), k, imbalance=0.03).weight == 0


def test_weightless_nodes_separate_for_free(separate):
    weights = [0 if v % 9 == 4 else 5 for v in range(81)]
    assert separate(oracle.grid(9, 9)._replace(weights=weights), 2).weight == 0


def test_a_weightless_graph(separate):
    result = separate(oracle.path(9, [0] * 9), 2)
    assert (result.weight, result.block_limit) == (0, 0)


def test_a_node_heavier_than_the_limit_is_in_the_separator(separate):
    result = separate(oracle.path(9, [1, 1, 100, 1, 1, 1, 1, 1, 1]), 2)
    assert result.separator.tolist() == [2]


def test_one_node_heavier_than_the_limit(separate):
    with pytest.warns(KahipyWarning, match="2 of 2 blocks are empty"):
        assert separate(Sample(1, [], [9]), 2).labels.tolist() == [2]


def test_every_node_heavier_than_the_limit(separate):
    with pytest.warns(KahipyWarning, match="8 of 8 blocks are empty"):
        assert separate(oracle.path(3, [9, 9, 9]), 8).separator.tolist() == [0, 1, 2]


@pytest.mark.parametrize("unit", [2**31 + 1, 2**52 + 1])
def test_sums_past_32_bits(separate, unit):
    assert separate(oracle.grid(5, 21)._replace(weights=[unit] * 105), 2).weight == 5 * unit


@pytest.mark.parametrize("k", [2, 3, 8])
def test_no_imbalance(separate, k):
    result = separate(oracle.grid(8, 48), k, imbalance=0)
    assert result.block_limit == 384 // k
    assert result.weight <= 1.25 * 8 * (k - 1)


def test_the_limit_is_exact(separate):
    assert separate(oracle.path(200), 2, imbalance=0.15).block_limit == 115


@pytest.mark.parametrize("imbalance", [5, 1e30])
def test_blocks_stay_non_empty_when_one_could_hold_everything(separate, imbalance):
    with pytest.warns(KahipyWarning, match="looks like a percentage"):
        result = separate(oracle.path(30), 3, imbalance=imbalance)
    assert result.weight == 2
    assert result.block_weights.min() > 0


def test_min_block_size_is_met(separate):
    assert separate(oracle.grid(20, 20), 6, imbalance=0.5, min_block_size=0.6).block_weights.min() >= 0.6 * 67


def test_min_block_size_that_cannot_be_met(separate):
    with pytest.warns(KahipyWarning, match="min_block_size was not met"):
        separate(oracle.grid(10, 10), 4, min_block_size=1)
