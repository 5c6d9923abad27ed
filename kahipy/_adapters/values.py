"""A weight or a cost for each node, in whatever form the calls accept."""

import numbers
import os
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._adapters.objects import is_network
from kahipy._errors import InputError
from kahipy._graph import Graph
from kahipy._graph.keyed import in_node_order, is_keyed


def node_amounts(given: Any, graph: Graph, source: Any, name: str, what: str) -> NDArray[Any]:
    """Finite numbers from 0 up, in the graph's order. `source` is what the graph was made of.

    `given` is a node attribute of networkx or igraph, a path, a mapping from nodes, or one value per node.
    """
    if isinstance(given, str) and is_network(source):
        from kahipy._adapters.networks import attribute_values

        given = attribute_values(source, given, name, what)
    elif isinstance(given, str | os.PathLike):
        from kahipy._formats.nodes.node_values import read_amounts

        return read_amounts(given, graph, what)
    elif is_keyed(given):
        given = in_node_order(given, graph.n, graph.names, name, what)
    amounts = _numbers(given, name)
    if amounts.shape != (graph.n,):
        raise InputError(
            f"{name} must hold one {what} per node, {graph.n} in all, not shape {amounts.shape}."
        )
    if (wrong := np.flatnonzero(~np.isfinite(amounts) | (amounts < 0))).size:
        raise InputError(
            f"{name} must be finite and at least 0, but node {graph._spelled(wrong[0], 0)} has "
            f"{amounts[wrong[0]]}."
        )
    return amounts


def _numbers(given: Any, name: str) -> NDArray[Any]:
    try:
        array = np.asarray(list(given) if isinstance(given, Iterator) else given)
        if array.dtype == object and array.ndim:
            array = np.array(array.tolist())
        if array.dtype == object and all(isinstance(value, numbers.Real | Decimal) for value in array.flat):
            array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be a regular array of numbers: {error}") from None
    if array.size and array.dtype.kind not in "iuf":
        raise InputError(f"{name} must hold numbers, not values of type {array.dtype}.")
    if array.dtype.kind == "f" and array.itemsize < 8:  # it stands for its shortest decimal
        return np.where(array == np.rint(array), array, array.astype(str).astype(np.float64))
    return array if array.size and array.dtype.kind != "f" else array.astype(np.float64)
