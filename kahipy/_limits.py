"""The weight limits of a block, in exact arithmetic."""

from decimal import Decimal
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from fractions import Fraction

Share: TypeAlias = "float | Fraction"


def _ratio(number: Share) -> tuple[int, int]:
    """Read a float as its shortest decimal, so that 0.15 is 3/20."""
    exact = Decimal(repr(float(number))) if isinstance(number, float) else number
    return exact.as_integer_ratio()


def block_limit(total_weight: int, k: int, imbalance: Share) -> int:
    """floor((1 + imbalance) * ceil(total_weight / k))"""
    numerator, denominator = _ratio(imbalance)
    return (denominator + numerator) * -(-total_weight // k) // denominator


def block_minimum(total_weight: int, k: int, min_block_size: Share) -> int:
    """ceil(min_block_size * ceil(total_weight / k))"""
    numerator, denominator = _ratio(min_block_size)
    return -(-numerator * -(-total_weight // k) // denominator)
