import itertools

import numpy as np
import pytest

from benchmarks.checker import Verdict, block_limit, judge_separator
from benchmarks.tools.packing import pack_components
from instances.metis_file import from_edges

PATH = from_edges(7, np.arange(6), np.arange(1, 7))


def test_the_limit_is_exact():
    assert block_limit(200, 2, 15.0) == 115
    assert block_limit(2**60 + 1, 2, 0) == 2**59 + 1


def test_a_valid_separator_is_weighed():
    graph = PATH._replace(weights=np.array([1, 1, 9, 2, 2, 2, 2]))
    assert judge_separator(graph, np.array([0, 0, 2, 1, 1, 1, 1]), 2, 10) == Verdict("ok", "", 9, 2, 8, 11)


@pytest.mark.parametrize(
    ("labels", "minimum", "status"),
    [
        ([0, 0, 0, 1, 1, 1, 2], 0, "invalid"),
        ([0, 0, 0, 2, 1, 1], 0, "invalid"),
        ([0, 0, 0, 3, 1, 1, 1], 0, "invalid"),
        ([0, 0, 0, 2, -1, -1, -1], 0, "invalid"),
        ([0, 2, 1, 1, 1, 1, 1], 0, "overweight"),
        ([0, 2, 2, 1, 1, 1, 1], 50, "invalid"),
        ([0, 0, 2, 1, 1, 1, 1], 50, "ok"),
    ],
)
def test_each_fault_is_found(labels, minimum, status):
    assert judge_separator(PATH, np.array(labels), 2, 3, minimum).status == status


def star(leaves):
    count = len(leaves)
    graph = from_edges(count + 1, np.zeros(count, dtype=int), np.arange(1, count + 1))
    return graph._replace(weights=np.array([0, *leaves]))


@pytest.mark.parametrize("seed", range(20))
def test_two_blocks_are_packed_whenever_they_can_be(seed):
    leaves = np.random.default_rng(seed).integers(1, 40, 7)
    least = min(
        max(leaves @ side, leaves.sum() - leaves @ side) for side in itertools.product((0, 1), repeat=7)
    )
    labels = pack_components(star(leaves), np.array([0]), 2, int(least))
    assert judge_separator(star(leaves), labels, 2, 100).heaviest == least


def test_blocks_are_filled_exactly_when_evening_them_out_fails():
    graph = star([5, 5, 4, 4, 3, 3, 3])
    assert judge_separator(graph, pack_components(graph, np.array([0]), 3, 9), 3, 0).status == "ok"


def test_greedy_packing_admits_failure():
    assert pack_components(star([5, 5, 5, 5]), np.array([0]), 3, 9) is None
    assert pack_components(star([5, 5, 4, 1]), np.array([0]), 3, 5).tolist() == [3, 0, 1, 2, 2]
