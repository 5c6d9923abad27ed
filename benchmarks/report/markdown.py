"""Markdown tables, and the formats of their numbers."""

from collections.abc import Iterable, Sequence
from statistics import fmean

from benchmarks.report.cells import Cell

MISSING = "-"


def table(header: Sequence[str], rows: Iterable[Sequence[object]], text_columns: int = 1) -> str:
    """The first columns are aligned left and the others right."""
    rule = ["---" if index < text_columns else "--:" for index in range(len(header))]
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (header, rule, *rows))


def paragraphs(*parts: str) -> str:
    return "\n\n".join(part for part in parts if part)


def folded(title: str, body: str) -> str:
    return paragraphs(f"<details><summary>{title}</summary>", body, "</details>")


def ratio(value: float | None) -> str:
    return MISSING if value is None else f"{value:.3f}" if value >= 0.1 else f"{value:.4f}"


def amount(value: float | None) -> str:
    """Three significant digits, without an exponent for large numbers."""
    return MISSING if value is None else f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def excess(value: float | None) -> str:
    """A ratio as a difference in percent."""
    return MISSING if value is None else f"{100 * (value - 1):+.1f} %"


def weight(cell: Cell | None) -> str:
    """The mean of the runs that count, marked if there are others."""
    if cell is None:
        return MISSING
    marks = ", ".join(sorted({run.status for run in cell.faults}))
    if not cell.counted:
        return f"*{marks}*"
    mean = f"{fmean(run.weight for run in cell.counted):.1f}".removesuffix(".0")
    return f"{mean} (*{len(cell.faults)} {marks}*)" if marks else mean
