"""Decimal weights and costs as whole numbers of a small unit, and the way back."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kahipy._errors import InputError
from kahipy._warn import warn

# A sum of this many units is exact as a float, and prints without noise.
MOST_UNITS = 10**15
MOST_DECIMALS = 30
# A value that is this close to a whole number of units, relative to its size, is one: 0.1 + 0.2 is 0.3.
NOISE = 1e-12
# Rounding that changes a value by more than this part of it deserves a warning.
NOTABLE_CHANGE = 0.01


class Unit(NamedTuple):
    """10 ** -decimals of the user's unit."""

    decimals: int = 0

    def amount(self, count: int) -> Any:
        """What the user calls this many units: an int if the unit is 1, and otherwise a float."""
        return float(f"{count}e-{self.decimals}") if self.decimals else int(count)

    def amounts(self, counts: NDArray[np.int64]) -> NDArray[Any]:
        return counts / 10.0**self.decimals if self.decimals else counts


WHOLE = Unit()


def in_units(values: NDArray[Any], most: int, name: str) -> tuple[NDArray[np.int64], Unit]:
    """Finite values from 0 up, in the largest unit that is exact, or else the smallest that fits.

    The counts sum to at most `most`.
    """
    total = float(np.minimum(values, 4.0 * most).sum(dtype=np.float64))
    decimals = 0
    if values.dtype.kind == "f" and 0 < total <= most:
        room = max(min(most - len(values), MOST_UNITS), 1)  # each value may be rounded up
        finest = min(math.floor(math.log10(room) - math.log10(total)), MOST_DECIMALS)
        while decimals < finest and not _is_whole(values * 10.0**decimals):
            decimals += 1
        scaled = values * 10.0**decimals
        values = np.rint(scaled)
        if changed := np.count_nonzero(abs(values - scaled) > NOTABLE_CHANGE * scaled):
            warn(
                f"the {name} are rounded to multiples of {Unit(decimals).amount(1)}, which changes "
                f"{changed} of them by over {100 * NOTABLE_CHANGE:g} %."
            )
    # The rough sum comes first, as the exact one could wrap around.
    if total > 2 * most or (counts := values.astype(np.int64)).sum() > most:
        raise InputError(f"the {name} sum to more than {most}, the limit for this problem. Scale them down.")
    return counts, Unit(decimals)


def _is_whole(values: NDArray[np.float64]) -> bool:
    return bool(np.all(abs(np.rint(values) - values) <= NOISE * values))
