"""A preset with one start, refiner or move taken out. No program offers this, so it uses internals."""

from functools import partial
from typing import Any

from benchmarks.tools.base import Job
from benchmarks.tools.ours import node_separator
from instances.metis_file import Integers
from kahipy._coarsening.level import Step
from kahipy._refinement.refiner import Refiner
from kahipy._search import presets
from kahipy._search.config import Move, SearchConfig, Start

# Without these a result would be overweight or missing, not merely heavier.
INDISPENSABLE = (
    *("Balancing", "Preprocessing", "Refiner", "CutFM", "NetFM"),
    *("Growing", "RecursiveBisection", "Sprout", "Undivided"),
)


def separate(job: Job) -> Integers:
    """The process ends with the run, so the reduced preset may take the place of the whole one."""
    whole = presets.preset_named(job.case.preset)
    reduced = without(whole, job.case.without)
    for table in vars(presets).values():
        if isinstance(table, dict) and table.get(job.case.preset) is whole:
            table[job.case.preset] = reduced
    if presets.preset_named(job.case.preset) is not reduced:
        raise RuntimeError("the presets are not in a dictionary of kahipy._search.presets")
    return node_separator(job)


def part_names(preset: str) -> list[str]:
    """The starts, refiners and moves that the preset could do without."""
    names = _names(presets.preset_named(preset))
    return [name for name in dict.fromkeys(names) if name not in INDISPENSABLE]


def _name(part: Any) -> str | None:
    kind = part.func if isinstance(part, partial) else part
    return kind.__name__ if isinstance(kind, type) and issubclass(kind, Step) else None


def _names(part: Any) -> list[str]:
    items = part.keywords.values() if isinstance(part, partial) else part if isinstance(part, tuple) else ()
    return [*filter(None, [_name(part)]), *(name for item in items for name in _names(item))]


def _rests_on(part: Any, name: str) -> bool:
    """Whether it is a start or a move that is nothing without that step."""
    if isinstance(part, Start):
        cut = getattr(part.cycle.initial, "keywords", {}).get("cut")
        return name in (_name(part.cycle.initial), _name(cut))
    if isinstance(part, Move):
        cycle = getattr(part.build, "keywords", {}).get("config")
        return name in (_name(part.build), cycle and _name(cycle.initial))
    return False


def without(part: Any, name: str) -> Any:
    """A copy of a preset or of any part of one."""
    if _name(part) == name:
        return Refiner  # an empty chain would end a cycle with an edge partition, so the idle base stands in
    if isinstance(part, partial):
        return partial(part.func, **{key: without(each, name) for key, each in part.keywords.items()})
    if hasattr(part, "_fields"):
        copy = type(part)(*(without(item, name) for item in part))
        if isinstance(copy, SearchConfig) and len(copy.starts) < len(part.starts):
            return copy._replace(starts=(copy.starts[0]._replace(kind="any"), *copy.starts[1:]))
        return copy
    if isinstance(part, tuple):
        return tuple(without(item, name) for item in part if not _rests_on(item, name))
    return part
