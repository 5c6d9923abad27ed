"""What a user may ask for beyond k blocks of equal limits."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import Labels

FREE = -1
# The search prices a fixed or protected node above all other nodes together, and that sum must fit as well.
MOST_COST = 2**60


class Constraints(NamedTuple):
    """Checked and in the graph's order. Plain contradictions have been refused."""

    costs: NDArray[np.int64] | None = None  # per node, in place of its weight in the separator
    fixed: Labels | None = None  # per node, its label or FREE
    protected: NDArray[np.bool_] | None = None
    shares: tuple[Fraction, ...] | None = None  # per block, each above 0
    connected: bool = False


UNCONSTRAINED = Constraints()
