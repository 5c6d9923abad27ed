from functools import partial

import pytest

from kahipy._core.stop import Stop
from kahipy._refinement.balancing import Balancing, Preprocessing
from kahipy._refinement.preprocessing import make_directly_separating
from tests.kernels import Case, odd_case, union
from tests.oracle import block_limit, grid, path

every_balancer = pytest.mark.parametrize(
    "build", [Balancing, partial(Balancing, fills=False), Preprocessing], ids=["fills", "plain", "paper"]
)


def test_preprocessing_leaves_only_directly_separating_nodes():
    for seed in range(300):
        case = odd_case(seed)
        before = case.labels
        make_directly_separating(case.separator, case.workspace)
        case.recount()
        assert all(len(blocks) >= 2 for blocks in case.touched_blocks().values()), seed
        assert all(old in (new, case.k) for old, new in zip(before, case.labels, strict=True))


@every_balancer
@pytest.mark.parametrize("stopped", [False, True])
def test_all_overload_goes(build, stopped):
    overloaded = 0
    for seed in range(200):
        case = odd_case(seed, balanced=False, stop=Stop(0) if stopped else None)
        overloaded += case.recount()[0] > 0
        build(case.workspace)(case.separator)
        assert case.recount()[0] == 0, seed
        case.assert_committed()
    assert overloaded > 80


@every_balancer
def test_weight_shifts_along_a_path_of_full_blocks(build):
    labels = [0] * 16 + [4] + [1] * 10 + [4] + [2] * 10 + [4] + [3] * 4
    case = Case(path(43), labels, k=4, maximum=10)
    build(case.workspace)(case.separator)
    assert case.recount() == (0, 0, 3)


@every_balancer
def test_a_disconnected_quotient_graph_is_balanced_by_cuts_not_by_eviction(build):
    sample = union(grid(20, 20), path(3), path(3), path(3))
    case = Case(sample, [0] * 400 + [1] * 3 + [2] * 3 + [3] * 3, 4, block_limit(sample, 4, 0.03))
    assert case.recount() == (294, 0, 0)
    build(case.workspace)(case.separator)
    assert case.recount() <= (0, 0, 3 * 20)


@pytest.mark.parametrize("minimum", [0, 60])
def test_empty_and_light_blocks_are_filled(minimum):
    case = Case(grid(20, 20), [0] * 400, k=4, maximum=400, minimum=minimum)
    Balancing(case.workspace)(case.separator)
    assert case.recount() <= (0, 0, 3 * 20)
