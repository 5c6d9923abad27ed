"""From runs to one figure per graph and k."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from statistics import fmean, median
from typing import Any

from benchmarks.cases import Case
from benchmarks.results import FAILED, OK, TIMEOUT, Run
from instances.manifest import published, reference

Key = tuple[str, int]
Column = dict[Key, list[Run]]  # the seeds of one tool with one setting
Values = dict[Key, float]

LABELS = {
    "metis": "METIS",
    "ndmetis": "METIS",
    "kaminpar": "KaMinPar",
    "scotch": "Scotch",
    "mtkahypar": "Mt-KaHyPar",
    **{f"kahip-{preset}": f"KaHIP {preset}" for preset in ("fast", "eco", "strong")},
}


def label(tool: str) -> str:
    return LABELS.get(tool, tool.removeprefix("order-"))


def by_setting(runs: Iterable[Run]) -> dict[Case, Column]:
    """A setting is a case without its graph, k and seed."""
    columns: dict[Case, Column] = {}
    for run in runs:
        cells = columns.setdefault(replace(run.case, graph="", k=0, seed=0), {})
        cells.setdefault((run.case.graph, run.case.k), []).append(run)
    return columns


def column(runs: Iterable[Run], tool: str, **fields: Any) -> Column:
    """The runs of a tool whose other fields have their defaults."""
    return by_setting(runs).get(Case(tool, "", 0, 0, **fields), {})


def values(cells: Column, field: str = "weight", over_seeds: Callable[[list[Any]], float] = fmean) -> Values:
    """Of the runs that count. A 0 counts as 1, so that every ratio exists."""
    counted = {
        key: [getattr(run, field) or 1 for run in cell if run.status == OK] for key, cell in cells.items()
    }
    return {key: over_seeds(each) for key, each in counted.items() if each}


def seconds(cells: Column) -> Values:
    """The median over the runs that ended with an answer, even an overweight one."""
    timed = {
        key: [run.seconds for run in cell if run.status not in (FAILED, TIMEOUT)]
        for key, cell in cells.items()
    }
    return {key: max(median(each), 1e-6) for key, each in timed.items() if each}


def at_k(figures: Values, k: int) -> Values:
    return {key: figure for key, figure in figures.items() if key[1] == k}


def yardstick() -> Values:
    """The published weight for the paper's graphs, and the reference for the field set."""
    return published() | reference()
