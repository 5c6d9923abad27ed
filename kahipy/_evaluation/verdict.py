"""The figures of a labelling, which may or may not be a separator."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kahipy._core.balance import balance, block_limit
from kahipy._core.dtypes import Labels
from kahipy._evaluation.components import components_per_label
from kahipy._evaluation.recount import crossing_edges, label_weights
from kahipy._graph import Graph


class Verdict(NamedTuple):
    """The fields are the keys of separator_evaluator --json, so they stay as they are."""

    nodes: int
    edges: int
    k: int
    valid: bool  # no edge joins two blocks
    crossing_edges: int
    balanced: bool | None  # None without a limit
    block_limit: int | None
    balance: float
    separator_size: int
    separator_weight: int
    block_weights: list[int]
    block_sizes: list[int]
    block_components: list[int]


def judge(graph: Graph, labels: Labels, k: int, imbalance: Fraction | None) -> tuple[Verdict, list[str]]:
    """The verdict, and a sentence for each reason to reject the labels."""
    xadj, adjncy, node_weights = graph._arrays
    crossing, tail, head = crossing_edges(xadj, adjncy, labels, k)
    *weights, separator_weight = label_weights(node_weights, labels, k).tolist()
    *sizes, separator_size = np.bincount(labels, minlength=k + 1).tolist()
    total, heaviest = sum(weights) + separator_weight, max(weights)
    limit = None if imbalance is None else block_limit(total, k, imbalance)
    faults = []
    if crossing:
        first, second = (v + 1 if graph.names is None else repr(graph.names[v]) for v in (tail, head))
        faults.append(
            f"not a separator: node {first} in block {labels[tail]} and node {second} in block "
            f"{labels[head]} are neighbours (edges between blocks: {crossing})."
            + ("" if separator_size else f" No node has the separator's label {k}; check --k.")
        )
    if limit is not None and heaviest > limit:
        faults.append(
            f"not balanced: block {weights.index(heaviest)} weighs {heaviest}, and the limit is {limit}."
        )
    verdict = Verdict(
        nodes=graph.n,
        edges=graph.m,
        k=k,
        valid=not crossing,
        crossing_edges=crossing,
        balanced=None if limit is None else heaviest <= limit,
        block_limit=limit,
        balance=balance(heaviest, total, k),
        separator_size=separator_size,
        separator_weight=separator_weight,
        block_weights=weights,
        block_sizes=sizes,
        block_components=components_per_label(xadj, adjncy, labels, k)[:k].tolist(),
    )
    return verdict, faults
