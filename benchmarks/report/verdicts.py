"""One row of a table of targets: the bound, the measured value, what it rests on and whether it holds."""

import operator
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from benchmarks.report import cells, markdown
from benchmarks.report.arithmetic import mean, ratios
from benchmarks.report.cells import Column, Key, Measure, Values

RELATIONS = {"at most": operator.le, "at least": operator.ge, "under": operator.lt}


class Evidence(NamedTuple):
    value: float | None
    cases: int = 0  # that were run, whether or not the peer's result counts
    wanted: int = 0  # that the target speaks of
    faults: int = 0  # runs of kahipy that do not count
    note: str = ""


NOTHING = Evidence(None)


def compare(
    ours: Column,
    reference: Column | Values,
    wanted: Sequence[Key],
    measure: Measure = cells.weight,
    combine: Callable[[Iterable[float]], float | None] = mean,
) -> Evidence:
    """Combine our ratios to a reference, which is either a peer's runs or fixed values."""
    ours = cells.within(ours, [key for key in wanted if key in reference])
    references = {
        key: measure(item.counted) if isinstance(item, cells.Cell) else item
        for key, item in reference.items()
        if key in ours and (not isinstance(item, cells.Cell) or item.counted)
    }
    found = ratios(cells.values(ours, measure), references)
    notes = (
        [f"{len(ours) - len(references)} without a result of the peer"] if len(references) < len(ours) else []
    )
    if limits := sorted({run.case.time_limit for cell in ours.values() for run in cell.runs} - {0}):
        notes.append(" or ".join(f"{limit:g}" for limit in limits) + " s a run")
    faults = sum(len(cell.faults) for cell in ours.values())
    return Evidence(
        combine(found.values()) if found else None, len(ours), len(wanted), faults, ", ".join(notes)
    )


def verdict(evidence: Evidence, relation: str, bound: float) -> str:
    if evidence.faults:
        return "**missed**"
    if evidence.value is None:
        return "not measured"
    # Rounding keeps the floating-point error of a mean of ones from deciding a tie.
    word = "met" if RELATIONS[relation](round(evidence.value, 9), bound) else "**missed**"
    return word if evidence.cases >= evidence.wanted else f"{word} on a subset"


def row(
    what: str,
    relation: str,
    bound: float,
    evidence: Evidence,
    show: Callable[[float | None], str] = markdown.ratio,
) -> list[str]:
    count = (
        f"{evidence.cases} of {evidence.wanted}" if evidence.cases < evidence.wanted else str(evidence.cases)
    )
    faults = f"{evidence.faults} of our runs do not count" if evidence.faults else ""
    basis = ", ".join(filter(None, (count, evidence.note, faults))) if evidence.cases else markdown.MISSING
    return [what, f"{relation} {bound:g}", show(evidence.value), verdict(evidence, relation, bound), basis]


def table(rows: Iterable[list[str]]) -> str:
    return markdown.table(["What", "Target", "Measured", "Verdict", "Cases"], rows, text_columns=5)
