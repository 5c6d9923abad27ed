"""What holds for every graph, tried on odd ones and judged independently."""

import warnings
from fractions import Fraction

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import kahipy
from tests import oracle
from tests.oracle import Sample

pytestmark = pytest.mark.filterwarnings("ignore::kahipy.KahipyWarning")
seeded = settings(
    derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)


@st.composite
def sparse(draw):
    n = draw(st.integers(0, 24))
    nodes = st.integers(0, max(n - 1, 0))
    pairs = draw(st.lists(st.tuples(nodes, nodes), max_size=3 * n))
    return Sample(n, sorted({(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]}))


pieces = st.one_of(
    sparse(),
    st.builds(oracle.path, st.integers(1, 40)),
    st.builds(oracle.star, st.integers(1, 40)),
    st.builds(oracle.clique, st.integers(1, 10)),
    st.builds(oracle.grid, st.integers(1, 14), st.integers(1, 14)),
)


@st.composite
def samples(draw):
    """A few pieces side by side, some joined by an edge, with weights from a small palette."""
    n, edges = 0, []
    for piece in draw(st.lists(pieces, min_size=1, max_size=3)):
        if n and piece.n and draw(st.booleans()):
            edges.append((draw(st.integers(0, n - 1)), n))
        edges += [(u + n, v + n) for u, v in piece.edges]
        n += piece.n
    palette = draw(st.sampled_from([[1], [1], [0, 1], [0], [1, 2, 3], [1] * 9 + [1000], [0, 7, 2**40]]))
    random = draw(st.randoms(use_true_random=True))
    return Sample(n, edges, random.choices(palette, k=n))


block_counts = st.sampled_from([2, 3, 1, 4, 5, 8, 17, 100])
options = st.fixed_dictionaries(
    {
        "imbalance": st.sampled_from([0.03, 0, 0.2, 0.5, Fraction(3)]),
        "preconfiguration": st.sampled_from(["fast", "eco", "strong", "paper", "fsocial", "strongsocial"]),
        "seed": st.integers(-(2**70), 2**70),
        "min_block_size": st.sampled_from([0, 0, 0.4, 1]),
        "algorithm": st.sampled_from(["adv", "adv", "simple"]),
        "threads": st.sampled_from([1, 1, 2, 3]),
    }
)


@settings(seeded, max_examples=200)
@given(samples(), block_counts, options)
def test_every_result_is_valid_balanced_and_warns_of_small_blocks(sample, k, options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = kahipy.node_separator(sample.graph(), k, **options)
    weight, block_weights = oracle.judge(sample, result.labels, k, options["imbalance"])
    assert (result.weight, result.block_weights.tolist()) == (weight, block_weights)
    minimum = Fraction(str(options["min_block_size"])) * oracle.block_limit(sample, k, 0)
    has_small_block = min(block_weights) < minimum or not set(range(k)) <= set(result.labels.tolist())
    assert bool(caught) == has_small_block


@settings(seeded, max_examples=50)
@given(samples(), block_counts, options)
def test_the_seed_fixes_the_result_and_the_graph_is_left_alone(sample, k, options):
    graph = sample.graph()
    before = [array.tolist() for array in graph._arrays]
    first, second = (kahipy.node_separator(graph, k, **options).labels.tolist() for _ in range(2))
    assert first == second
    assert [array.tolist() for array in graph._arrays] == before


@seeded
@given(samples(), block_counts, options, st.randoms(use_true_random=True))
def test_any_separator_is_rebalanced_and_a_good_one_never_gets_heavier(sample, k, options, random):
    start = [random.randrange(k) for _ in range(sample.n)]
    for u, v in sample.edges:
        if start[u] != start[v] and k not in (start[u], start[v]):
            start[u] = k
    options["min_block_size"] = 0
    result = kahipy.node_separator(sample.graph(), k, input_separator=start, **options)
    weight, _ = oracle.judge(sample, result.labels, k, options["imbalance"])
    start_weight, start_blocks = oracle.judge(sample, start, k)
    if max(start_blocks) <= result.block_limit and set(range(k)) <= set(start):
        assert weight <= start_weight
