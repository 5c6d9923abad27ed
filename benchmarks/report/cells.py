"""Runs grouped for the tables: a cell holds the seeds of one tool on one graph and k."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from statistics import fmean, median
from typing import Any, TypeVar

from benchmarks.cases import Case
from benchmarks.results import OK, Run

Key = tuple[str, int]  # graph and k
Values = dict[Key, float]
Item = TypeVar("Item")


@dataclass(frozen=True)
class Cell:
    runs: list[Run]

    @property
    def counted(self) -> list[Run]:
        return [run for run in self.runs if run.status == OK]

    @property
    def faults(self) -> list[Run]:
        return [run for run in self.runs if run.status != OK]


Column = dict[Key, Cell]
Measure = Callable[[list[Run]], float]


def weight(runs: list[Run]) -> float:
    """The mean over seeds. Weight 0 counts as 1 here, so that ratios exist."""
    return fmean(max(run.weight, 1) for run in runs)


def best_weight(runs: list[Run]) -> float:
    return max(min(run.weight for run in runs), 1)


def seconds(runs: list[Run]) -> float:
    return median(run.seconds for run in runs)


def process_seconds(runs: list[Run]) -> float:
    return median(run.process_seconds for run in runs)


def mebibytes(runs: list[Run]) -> float:
    return max(run.peak_bytes for run in runs) / 2**20


def offspring(runs: list[Run]) -> float:
    return fmean(run.offspring for run in runs)


def column(runs: Iterable[Run], tool: str, **settings: Any) -> Column:
    """The runs of a tool with these fields of Case, and all other fields at their defaults."""
    wanted = Case(tool, "", 0, 0, **settings)
    cells: Column = {}
    for run in runs:
        if run.case.tool == tool and replace(run.case, graph="", k=0, seed=0) == wanted:
            cells.setdefault((run.case.graph, run.case.k), Cell([])).runs.append(run)
    return cells


def values(cells: Column, measure: Measure = weight) -> Values:
    """Invalid, overweight and unfinished runs do not count."""
    return {key: measure(cell.counted) for key, cell in cells.items() if cell.counted}


def keys(graphs: Iterable[str], ks: Iterable[int]) -> list[Key]:
    return list(product(graphs, ks))


def within(cells: Mapping[Key, Item], wanted: Iterable[Key]) -> dict[Key, Item]:
    return {key: cells[key] for key in wanted if key in cells}


def at_k(cells: Mapping[Key, Item], k: int) -> dict[Key, Item]:
    return {key: item for key, item in cells.items() if key[1] == k}


def all_keys(columns: Iterable[Mapping[Key, object]]) -> list[Key]:
    return sorted({key for cells in columns for key in cells}, key=lambda key: (key[0].lower(), key[1]))


def common_keys(columns: Sequence[Mapping[Key, object]]) -> list[Key]:
    return [key for key in all_keys(columns) if all(key in cells for cells in columns)]


def ks_of(wanted: Iterable[Key]) -> list[int]:
    return sorted({k for _, k in wanted})


def graphs_of(wanted: Iterable[Key]) -> list[str]:
    return list(dict.fromkeys(graph for graph, _ in wanted))


def comparable(columns: Mapping[str, Mapping[Key, Item]]) -> dict[str, dict[Key, Item]]:
    """The columns that have at least half of the cases, on the cases that they share."""
    half = len(all_keys(columns.values())) / 2
    kept = {name: cells for name, cells in columns.items() if cells and len(cells) >= half}
    shared = common_keys(list(kept.values()))
    return {name: within(cells, shared) for name, cells in kept.items()} if shared else {}
