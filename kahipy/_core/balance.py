"""The weight limits of a block, in exact arithmetic."""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from fractions import Fraction

Share: TypeAlias = "float | Fraction"


def _ratio(number: Share) -> tuple[int, int]:
    """Read a float as its shortest decimal, so that 0.15 is 3/20."""
    exact = Decimal(repr(float(number))) if isinstance(number, float) else number
    return exact.as_integer_ratio()


def average_block(total_weight: int, k: int) -> int:
    """ceil(total_weight / k)"""
    return -(-total_weight // k)


def balance(heaviest: int, total_weight: int, k: int) -> float:
    """The heaviest block over the average. A weightless graph is perfectly balanced."""
    return heaviest / average_block(total_weight, k) if total_weight else 1.0


def block_limit(total_weight: int, k: int, imbalance: Share) -> int:
    """floor((1 + imbalance) * ceil(total_weight / k))"""
    numerator, denominator = _ratio(imbalance)
    return (denominator + numerator) * average_block(total_weight, k) // denominator


def block_minimum(total_weight: int, k: int, min_block_size: Share) -> int:
    """ceil(min_block_size * ceil(total_weight / k))"""
    numerator, denominator = _ratio(min_block_size)
    return -(-numerator * average_block(total_weight, k) // denominator)


def block_limits(
    total_weight: int, shares: Sequence[Share], imbalance: Share, min_block_size: Share = 0
) -> tuple[list[int], list[int]]:
    """Per block, its limit and its minimum. Its average is ceil(total_weight * share / all shares)."""
    ratios = [_ratio(share) for share in shares]
    scale = math.lcm(*{denominator for _, denominator in ratios})
    parts = [numerator * scale // denominator for numerator, denominator in ratios]
    whole = sum(parts)
    averages = [average_block(total_weight * part, whole) for part in parts]
    return (
        [block_limit(average, 1, imbalance) for average in averages],
        [block_minimum(average, 1, min_block_size) for average in averages],
    )
