"""What a user may ask for beyond k blocks of equal limits."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kahipy._core.balance import Share, block_limits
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
    block_limit: int | None = None  # in place of the limit that the imbalance gives
    even: bool = False  # the limits follow the weight outside the separator
    may_be_empty: bool = False
    any_k: bool = False  # every component that the separator leaves is a block

    def portions(
        self, weight: int, k: int, imbalance: Share = 0, least: Share = 0
    ) -> tuple[list[int], list[int]]:
        """For each block's part of this weight: that plus the imbalance, and the share `least` of it."""
        if self.shares is not None:
            return block_limits(weight, self.shares, imbalance, least)
        maxima, minima = block_limits(weight, [1, max(k - 1, 0)], imbalance, least)
        return maxima[:1] * k, minima[:1] * k

    def limits(self, total: int, k: int, imbalance: Share, cut: int = 0) -> list[int]:
        """The most that each block may weigh, if all nodes weigh `total` and those of the separator `cut`."""
        if self.block_limit is not None:
            return [self.block_limit] * k
        return self.portions(total - cut if self.even else total, k, imbalance)[0]

    def minima(self, total: int, k: int, min_block_size: Share) -> list[int]:
        return self.portions(total, k, least=min_block_size)[1]


UNCONSTRAINED = Constraints()
