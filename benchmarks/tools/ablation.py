"""A preset with one refiner taken out everywhere. No program offers this, so it uses kahipy's internals."""

from functools import partial
from typing import Any

from kahipy._refinement.refiner import Refiner

from kahipy._presets import preset_named

# The fields of a preset or plan that list separator refiners.
CHAINS = ("refiners", "finishers")
# Without these a result would be overweight, not merely heavier.
INDISPENSABLE = ("Balancing", "Preprocessing")


def refiner_names(preset: str) -> list[str]:
    """The separator refiners that the preset could do without."""
    return [name for name in dict.fromkeys(_names(preset_named(preset))) if name not in INDISPENSABLE]


def _name(factory: Any) -> str:
    return str((factory.func if isinstance(factory, partial) else factory).__name__)


def _names(part: Any) -> list[str]:
    if not isinstance(part, tuple):
        return []
    chains = (getattr(part, field, ()) for field in CHAINS)
    return [
        *(_name(factory) for chain in chains for factory in chain),
        *(name for item in part for name in _names(item)),
    ]


def without(part: Any, name: str) -> Any:
    """A copy of a preset, a plan or a tuple of plans."""
    if not isinstance(part, tuple):
        return part
    if not hasattr(part, "_fields"):
        return tuple(without(item, name) for item in part)
    fields = {field: without(item, name) for field, item in zip(part._fields, part, strict=True)}
    for field in CHAINS:
        if fields.get(field):
            # An empty chain would end the cycle with an edge partition, so the idle base class stands in.
            fields[field] = tuple(Refiner if _name(factory) == name else factory for factory in fields[field])
    return type(part)(**fields)
