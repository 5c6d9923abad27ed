import math

import pytest

from benchmarks.cholesky import Measurement, break_even


@pytest.mark.parametrize(
    ("ordering", "factorisation", "verdict"),
    [(3.5, 1, "3"), (0.5, 1, "1"), (3, 2, "never"), (3, math.inf, "")],
)
def test_when_an_order_has_paid_for_itself(ordering, factorisation, verdict):
    assert break_even(Measurement(ordering, factorisation, 0), Measurement(1, 2, 0)) == verdict
