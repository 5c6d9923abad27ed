import numpy as np
import pytest
from scipy.stats import chisquare

from kahipy._core.random import Random

MASK = 2**64 - 1


def scramble(x):
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 & MASK
    x = (x ^ x >> 27) * 0x94D049BB133111EB & MASK
    return x ^ x >> 31


@pytest.mark.parametrize("seed", [0, 1, -1, 2**63, 2**100 + 7])
def test_stream_is_splitmix64_in_unbounded_integers(seed):
    rng, start = Random(seed), scramble(seed & MASK)
    for step in range(1, 50):
        assert rng.fraction() == (scramble(start + step * 0x9E3779B97F4A7C15 & MASK) >> 11) / 2**53


def test_reseeding_repeats_the_stream():
    rng = Random(5)
    first = [rng.integer(2**32) for _ in range(20)]
    rng.reseed(5)
    assert [rng.integer(2**32) for _ in range(20)] == first
    rng.reseed(6)
    assert not {rng.integer(2**32) for _ in range(20)} & set(first)


@pytest.mark.parametrize("bound", [2, 7, 100])
def test_integers_are_uniform_below_the_bound(bound):
    rng = Random(bound)
    counts = np.bincount([rng.integer(bound) for _ in range(20_000)])
    assert len(counts) == bound
    assert chisquare(counts).pvalue > 0.001
