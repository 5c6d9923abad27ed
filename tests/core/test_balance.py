import math
from fractions import Fraction

import numpy as np
import pytest

from kahipy._core.balance import block_limit, block_minimum


@pytest.mark.parametrize("total", [0, 1, 99, 200, 3400, 2**59 + 1])
@pytest.mark.parametrize("k", [1, 2, 7, 64, 10**6])
def test_limits_equal_rational_arithmetic(total, k):
    share = math.ceil(Fraction(total, k))
    for percent in range(101):
        exact = Fraction(percent, 100)
        for spelling in (exact, percent / 100, np.float64(percent / 100)):
            assert block_limit(total, k, spelling) == math.floor((1 + exact) * share)
            assert block_minimum(total, k, spelling) == math.ceil(exact * share)


def test_products_that_floats_round_the_wrong_way():
    assert block_limit(200, 2, 0.15) == 115  # (1 + 0.15) * 100 is 114.99999999999999
    assert block_minimum(200, 2, 0.07) == 7  # 0.07 * 100 is 7.000000000000001


def test_integers_and_extreme_floats():
    assert block_limit(10, 3, 0) == 4
    assert block_limit(10, 3, 2) == 12
    assert block_limit(10, 2, 1e-300) == 5
    assert block_limit(10, 2, 1e30) == 5 * (10**30 + 1)
    assert block_minimum(10, 2, 1e-300) == 1
