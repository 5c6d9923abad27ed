"""Separators and partitions that the caller supplies, from a file or from memory."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kahipy._api.options import AUTO, MOST_BLOCKS_BEYOND_NODES, BlockCount
from kahipy._api.result import SeparatorResult
from kahipy._core.dtypes import BLOCK, Labels
from kahipy._errors import InputError
from kahipy._evaluation.recount import crossing_edges
from kahipy._evaluation.terms import PLAIN, Terms
from kahipy._graph import Graph
from kahipy._graph.keyed import in_node_order, is_keyed

LabelSource = str | os.PathLike[str] | SeparatorResult | Mapping[Any, int] | ArrayLike


def given_labels(
    name: str, source: LabelSource, graph: Graph, k: BlockCount, terms: Terms
) -> tuple[Labels, int]:
    """Labels from 0 to k, and k. Scotch's -1 in a file stands for the separator."""
    if isinstance(source, SeparatorResult):
        if k not in (AUTO, source.k):
            raise InputError(f"{name} has {source.k} blocks, but k is {k}.")
        k = source.k
    if k != AUTO:
        return _labels(name, source, graph, k, minus_one=True), k
    most = max(graph.n, MOST_BLOCKS_BEYOND_NODES) + 1
    labels = _labels(name, source, graph, most, minus_one=True)
    is_last = labels == labels.max(initial=0)
    if (labels == most).any():
        k = int(labels[~is_last].max(initial=-1)) + 1
        return np.minimum(labels, k), k
    # The largest label is the separator's, unless that is empty: its nodes then touch no others, and fit.
    xadj, adjncy, weights = graph._arrays
    limit = terms.constraints.block_limit
    is_block = not crossing_edges(xadj, adjncy, is_last.astype(BLOCK), 2)[0] and is_last.any()
    is_block = is_block and (limit is None or int(weights[is_last].sum()) <= limit)
    return labels, int(labels.max(initial=0)) + int(is_block)


def given_separator(source: LabelSource, graph: Graph, k: BlockCount, terms: Terms = PLAIN) -> Labels:
    """Labels from 0 to k with no edge between two blocks. They may be unbalanced.

    For any number of blocks, they are 1 in the separator and 0 elsewhere.
    """
    labels, k = given_labels("input_separator", source, graph, k, terms)
    crossing, tail, head = crossing_edges(graph._arrays.xadj, graph._arrays.adjncy, labels, k)
    if crossing:
        from_file = isinstance(source, str | os.PathLike)
        first, second = (graph._spelled(v, first_id=int(from_file)) for v in (tail, head))
        raise InputError(
            f"{source if from_file else 'input_separator'}: not a separator for k = {k}: node {first} in "
            f"block {labels[tail]} and node {second} in block {labels[head]} are neighbours "
            f"(edges between blocks: {crossing}). Separator nodes have the label k, so check k; "
            "an edge partition must be converted by partition_to_vertex_separator first."
        )
    return (labels == k).astype(BLOCK) if terms.constraints.any_k else labels


def given_partition(source: LabelSource, graph: Graph, k: int) -> Labels:
    """Labels from 0 to k - 1."""
    return _labels("input_partition", source, graph, k - 1)


def _labels(
    name: str, source: LabelSource, graph: Graph, largest_label: int, minus_one: bool = False
) -> Labels:
    if isinstance(source, str | os.PathLike):
        from kahipy._formats.nodes.labels import read_labels

        return read_labels(source, graph, largest_label, minus_one_is_largest=minus_one)
    try:
        labels = np.asarray(_in_node_order(name, source, graph))
    except InputError:
        raise
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a path, a mapping or one label per node: {error}") from None
    if labels.shape != (graph.n,):
        raise InputError(f"{name} must have one label per node, {graph.n} in all, not shape {labels.shape}.")
    if labels.size and labels.dtype.kind not in "iub":
        raise InputError(f"{name} must hold integers, not {labels.dtype}.")
    wrong = np.flatnonzero((labels < 0) | (labels > largest_label))
    if wrong.size:
        raise InputError(
            f"{name} gives node {graph._spelled(wrong[0], first_id=0)} the label {labels[wrong[0]]}, "
            f"but labels run from 0 to {largest_label}. Check k."
        )
    return labels.astype(BLOCK)


def _in_node_order(name: str, source: Any, graph: Graph) -> Any:
    if isinstance(source, SeparatorResult):
        return source.labels
    return in_node_order(source, graph.n, graph.names, name, "label") if is_keyed(source) else source
