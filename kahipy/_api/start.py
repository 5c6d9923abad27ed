"""Separators and partitions that the caller supplies, from a file or from memory."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kahipy._api.result import SeparatorResult
from kahipy._core.dtypes import BLOCK, Labels
from kahipy._errors import InputError
from kahipy._evaluation.recount import crossing_edges
from kahipy._graph import Graph
from kahipy._graph.keyed import in_node_order, is_keyed

LabelSource = str | os.PathLike[str] | SeparatorResult | Mapping[Any, int] | ArrayLike


def given_separator(source: LabelSource, graph: Graph, k: int) -> Labels:
    """Labels from 0 to k with no edge between two blocks. They may be unbalanced."""
    if isinstance(source, SeparatorResult) and source.k != k:
        raise InputError(f"input_separator has {source.k} blocks, but k is {k}.")
    labels = _labels("input_separator", source, graph, k)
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
    return labels


def given_partition(source: LabelSource, graph: Graph, k: int) -> Labels:
    """Labels from 0 to k - 1."""
    return _labels("input_partition", source, graph, k - 1)


def _labels(name: str, source: LabelSource, graph: Graph, largest_label: int) -> Labels:
    if isinstance(source, str | os.PathLike):
        from kahipy._formats.nodes.labels import read_labels

        return read_labels(source, graph, largest_label)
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
