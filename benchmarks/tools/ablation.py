"""A preset with one start, refiner or move taken out. No program offers this, so it uses internals."""

from functools import partial
from typing import Any

from benchmarks.tools.base import Job
from benchmarks.tools.ours import node_separator
from instances.metis_file import Integers
from kahipy._refinement.refiner import Refiner
from kahipy._search import presets
from kahipy._search.config import SearchConfig

# Without these a result would be overweight, not merely heavier; CutFM belongs to the starts.
INDISPENSABLE = ("Balancing", "Preprocessing", "CutFM", "Refiner")
# Starts that are a class of their own. A move that solves groups by one goes with it.
STARTS = ("HypergraphStart", "Front", "HubsFirst")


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


def _kind(factory: Any) -> Any:
    return factory.func if isinstance(factory, partial) else factory


def _refiner(part: Any) -> str | None:
    return (
        _kind(part).__name__ if isinstance(_kind(part), type) and issubclass(_kind(part), Refiner) else None
    )


def _move(part: Any) -> str | None:
    return _kind(part.build).__name__ if isinstance(part, tuple) and hasattr(part, "build") else None


def _start(part: Any) -> str | None:
    """For a start, or a move that regroups: the class that makes its first separator."""
    cycle = getattr(part, "cycle", None) or getattr(getattr(part, "build", None), "keywords", {}).get("cycle")
    name = cycle and _kind(cycle.initial).__name__
    return name if name in STARTS else None


def _names(part: Any) -> list[str]:
    items = part.keywords.values() if isinstance(part, partial) else part if isinstance(part, tuple) else ()
    return [
        *filter(None, (_refiner(part), _move(part), _start(part))),
        *(name for item in items for name in _names(item)),
    ]


def without(part: Any, name: str) -> Any:
    """A copy of a preset or of any part of one."""
    if _refiner(part) == name:
        return Refiner  # an empty chain would end a cycle with an edge partition, so the idle base stands in
    if isinstance(part, partial):
        return partial(
            part.func, *part.args, **{key: without(each, name) for key, each in part.keywords.items()}
        )
    if hasattr(part, "_fields"):
        copy = type(part)(*(without(item, name) for item in part))
        if isinstance(copy, SearchConfig) and len(copy.starts) < len(part.starts):
            return copy._replace(starts=(copy.starts[0]._replace(kind="any"), *copy.starts[1:]))
        return copy
    return (
        tuple(without(item, name) for item in part if name not in (_move(item), _start(item)))
        if isinstance(part, tuple)
        else part
    )
