"""Graphs from the caller's lists and arrays, which are checked and copied before any kernel sees them."""

import numbers
from collections.abc import Iterator, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NODE
from kahipy._errors import InputError
from kahipy._files.findings import counted
from kahipy._files.limits import check_size, check_total_weight
from kahipy._graph.adjacency import Lists
from kahipy._graph.edges import join_pairs
from kahipy._graph.keyed import in_node_order, is_keyed
from kahipy._graph.records import Arrays
from kahipy._warn import warn

# Larger than every limit, and exact as a double.
LARGEST_VALUE = 2**62


def arrays_of_csr(xadj: Any, adjncy: Any, node_weights: Any) -> Arrays:
    heads = vector("adjncy", adjncy)
    offsets = checked_offsets("xadj", xadj, len(heads))
    n = len(offsets) - 1
    check_size(n, len(heads) // 2)
    check_ids("adjncy", heads, n)
    weights = checked_weights(node_weights, n)
    heads = heads.astype(NODE)
    lists = Lists(offsets, heads)
    heads = heads[: lists.tidy()]
    lists.match_reverses()
    if lists.one_way["times"]:
        tail, head = lists.one_way["tail"], lists.one_way["head"]
        raise InputError(
            f"node {tail} lists {head}, but node {head} does not list {tail} "
            f"({counted(lists.one_way['times'], 'such arc')} in all). "
            "List each edge at both ends, or use Graph.from_edges."
        )
    if lists.loops["times"] or lists.duplicates["times"]:
        warn(
            f"ignored {counted(lists.loops['times'], 'self-loop')} and "
            f"{counted(lists.duplicates['times'], 'duplicate neighbour')} in adjncy."
        )
    return Arrays(offsets, heads, weights)


def arrays_of_edges(edges: Any, n: Any, node_weights: Any) -> Arrays:
    pairs = whole_numbers("edges", edges)
    if pairs.shape == (0,):
        pairs = pairs.reshape(0, 2)
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise InputError(f"edges must be pairs of node ids, in shape (m, 2), not shape {pairs.shape}.")
    if node_weights is not None:
        node_weights = checked_weights(node_weights, None)
    n = checked_node_count(n, pairs, node_weights)
    check_ids("edges", pairs, n)
    arrays = join_pairs(n, pairs[:, 0], pairs[:, 1]).arrays
    return arrays._replace(node_weights=checked_weights(node_weights, n))


def checked_node_count(n: Any, ids: NDArray[Any], node_weights: NDArray[np.int64] | None) -> int:
    if n is None:
        return len(node_weights) if node_weights is not None else int(ids.max()) + 1 if ids.size else 0
    if isinstance(n, bool) or not isinstance(n, numbers.Integral) or n < 0:
        raise InputError(f"n must be an integer that is at least 0, not {n!r}.")
    return int(n)


def checked_weights(node_weights: Any, n: int | None, name: str = "node_weights") -> NDArray[np.int64]:
    """With n of None, any number of weights is right."""
    if node_weights is None:
        return np.ones(n or 0, dtype=np.int64)
    if is_keyed(node_weights):
        node_weights = in_node_order(
            node_weights, len(node_weights) if n is None else n, None, name, "weight"
        )
    weights = vector(name, node_weights).astype(np.int64)
    if n is not None and len(weights) != n:
        raise InputError(f"{name} must hold one weight per node, {n} in all, not {len(weights)}.")
    if len(weights) and weights.min() < 0:
        raise InputError(f"{name} must be at least 0, but entry {weights.argmin()} is {weights.min()}.")
    check_total_weight(weights)
    return weights


def checked_offsets(name: str, values: Any, entries: int) -> NDArray[np.int64]:
    offsets = vector(name, values).astype(np.int64)
    if not len(offsets) or offsets[0] != 0:
        raise InputError(f"{name} must start with 0, and have one more entry than there are nodes.")
    if (falls := np.flatnonzero(offsets[1:] < offsets[:-1])).size:
        raise InputError(f"{name} must not decrease, but it does after entry {falls[0]}.")
    if offsets[-1] != entries:
        raise InputError(f"{name} must end with the number of neighbours, {entries}, not {offsets[-1]}.")
    return offsets


def check_ids(name: str, ids: NDArray[Any], n: int) -> None:
    if ids.size and not 0 <= int(ids.min()) <= int(ids.max()) < n:
        wrong = ids.min() if ids.min() < 0 else ids.max()
        raise InputError(f"{name} holds the id {wrong}, but ids start at 0 and there are {max(n, 0)} nodes.")


def vector(name: str, values: Any) -> NDArray[Any]:
    array = whole_numbers(name, values)
    if array.ndim != 1:
        raise InputError(f"{name} must have one dimension, not shape {array.shape}.")
    return array


def whole_numbers(name: str, values: Any) -> NDArray[Any]:
    """An integer array whose values fit 64 signed bits. It may share memory with `values`."""
    try:
        array = np.asarray(list(values) if isinstance(values, Iterator | Set) else values)
        if array.dtype == object and array.ndim:
            array = np.array(array.tolist())
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a regular array of integers: {error}") from None
    if not array.size:
        return array.astype(np.int64)
    if array.dtype.kind not in "iuf":
        raise InputError(f"{name} must hold integers of at most 64 bits, not values of type {array.dtype}.")
    if array.dtype.kind == "f" and (odd := array[~np.isfinite(array) | (array != np.floor(array))]).size:
        raise InputError(f"{name} must hold whole numbers, not {odd[0]}.")
    if array.dtype.kind != "i" and max(int(array.max()), -int(array.min())) > LARGEST_VALUE:
        raise InputError(f"{name} holds a number beyond 2^62, which is over every limit.")
    return array.astype(np.int64) if array.dtype.kind == "f" else array
