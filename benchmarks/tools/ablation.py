"""A preset with one refiner or move taken out everywhere. No program offers this, so it uses internals."""

from functools import partial
from typing import Any

from kahipy._refinement.refiner import Refiner
from kahipy._search.config import Move, SearchConfig
from kahipy._search.presets import preset_named

# Without these a result would be overweight, not merely heavier; CutFM belongs to the starts.
INDISPENSABLE = ("Balancing", "Preprocessing", "CutFM")
# A move that is nothing but this refiner goes with it.
MOVES_OF = {"Annealing": "Anneal", "CoreCut": "CutCores"}


def refiner_names(preset: str) -> list[str]:
    """The refiners and moves that the preset could do without."""
    names = dict.fromkeys(_names(preset_named(preset)))
    return [name for name in names if name not in (*INDISPENSABLE, *MOVES_OF.values())]


def _kind(factory: Any) -> Any:
    return factory.func if isinstance(factory, partial) else factory


def _is_refiner(part: Any) -> bool:
    return isinstance(_kind(part), type) and issubclass(_kind(part), Refiner)


def _names(part: Any) -> list[str]:
    if _is_refiner(part):
        return [_kind(part).__name__]
    own = [_kind(part.build).__name__] if isinstance(part, Move) else []
    items = part.keywords.values() if isinstance(part, partial) else part if isinstance(part, tuple) else ()
    return [*own, *(name for item in items for name in _names(item))]


def without(part: Any, name: str) -> Any:
    """A copy of a preset or of any part of one."""
    if _is_refiner(part):
        # An empty chain would end a cycle with an edge partition, so the idle base class stands in.
        return Refiner if _kind(part).__name__ == name else part
    if isinstance(part, partial):
        return partial(part.func, **{key: without(value, name) for key, value in part.keywords.items()})
    if not isinstance(part, tuple):
        return part
    if isinstance(part, SearchConfig):
        gone = MOVES_OF.get(name, name)
        part = part._replace(moves=tuple(move for move in part.moves if _kind(move.build).__name__ != gone))
    items = [without(item, name) for item in part]
    return type(part)(*items) if hasattr(part, "_fields") else tuple(items)
