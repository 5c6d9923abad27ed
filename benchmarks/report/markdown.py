"""Markdown sections and tables, and the formats of their numbers."""

from collections.abc import Callable, Sequence

from benchmarks.report.arithmetic import confidence_interval, mean
from benchmarks.report.columns import Key, Values

MISSING = "-"


def table(header: Sequence[str], rows: Sequence[Sequence[object]], text_columns: int = 1) -> str:
    """The first columns are aligned left and the others right. Nothing, if there are no rows."""
    rule = ["---" if index < text_columns else "--:" for index in range(len(header))]
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (header, rule, *rows)) if rows else ""


def paragraphs(*parts: object) -> str:
    return "\n\n".join(str(part) for part in parts if part)


def section(title: str, *parts: object) -> str:
    return paragraphs(f"## {title}", *parts) if any(parts) else ""


def ratio(value: float | None) -> str:
    return MISSING if value is None else f"{value:.3f}"


def amount(value: float | None) -> str:
    """Three significant digits, without an exponent for large numbers."""
    return MISSING if value is None else f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def case(key: Key) -> str:
    return f"{key[0]}, k = {key[1]}"


def estimate(ratios: Values, show: Callable[[float | None], str] = ratio) -> str:
    """The geometric mean, with its confidence interval if there are several graphs."""
    interval = confidence_interval(ratios)
    return show(mean(ratios.values())) + (f" ({show(interval[0])}-{show(interval[1])})" if interval else "")


def largest(ratios: Values, count: int = 1, with_k: bool = True) -> str:
    keys = sorted(ratios, key=lambda key: -ratios[key])[:count]
    return "; ".join(f"{ratios[key]:.3f} ({case(key) if with_k else key[0]})" for key in keys) or MISSING
