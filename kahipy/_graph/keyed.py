"""A value per node from a mapping or a pandas Series. These are matched by key."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

from kahipy._errors import InputError
from kahipy._warn import warn


def is_keyed(values: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return isinstance(values, Mapping) or (pandas is not None and isinstance(values, pandas.Series))


def in_node_order(values: Any, n: int, names: Sequence[Any] | None, name: str, what: str) -> list[Any]:
    nodes = range(n) if names is None else names
    remedy = ""
    if not isinstance(values, Mapping):
        remedy = " A Series is matched by its index; pass its .to_numpy() to match by position."
        if not values.index.is_unique:
            twice = values.index[values.index.duplicated()].tolist()[0]
            raise InputError(f"{name} has several {what}s for node {twice!r}.{remedy}")
        values = values.to_dict()
        if names is None and values.keys() == set(range(1, n + 1)):
            nodes = range(1, n + 1)  # as in a METIS file
        elif list(values) == list(range(n)) and values.keys() != set(nodes):
            warn(f"the index of {name} only counts from 0 and does not name the nodes, so position decides.")
            nodes = range(n)
    try:
        return [values[node] for node in nodes]
    except KeyError as missing:
        raise InputError(f"{name} has no {what} for node {missing}.{remedy}") from None
