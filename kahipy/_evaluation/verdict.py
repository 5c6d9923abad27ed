"""The figures of a labelling, which may or may not be a separator."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kahipy._core.dtypes import Labels
from kahipy._evaluation.breaches import breaches, overload, piece_firsts
from kahipy._evaluation.recount import crossing_edges, label_weights
from kahipy._evaluation.terms import Terms
from kahipy._graph import Graph


class SeparatorEvaluation(NamedTuple):
    """What `evaluate_separator` finds. The fields are the keys of separator_evaluator --json."""

    nodes: int
    edges: int
    k: int
    valid: bool  # no edge joins two blocks
    crossing_edges: int
    balanced: bool | None  # None without a limit
    block_limit: float | None  # the largest
    balance: float
    separator_size: int
    separator_weight: float
    block_weights: list[float]
    block_sizes: list[int]
    block_components: list[int]
    block_limits: list[float] | None
    separator_cost: float
    weight_precision: float
    cost_precision: float
    constraints: dict[str, bool]  # by its flag, whether each one that was given holds
    faults: list[str]  # a sentence for each reason to reject the labels


def judge(
    graph: Graph, labels: Labels, k: int, imbalance: Fraction | None, terms: Terms
) -> SeparatorEvaluation:
    xadj, adjncy, node_weights = graph._arrays
    crossing, tail, head = crossing_edges(xadj, adjncy, labels, k)
    *weights, separator_weight = label_weights(node_weights, labels, k).tolist()
    *sizes, separator_size = np.bincount(labels, minlength=k + 1).tolist()
    has_limits = imbalance is not None or terms.constraints.block_limit is not None
    limits = terms.limits(graph, k, imbalance or 0, separator_weight) if has_limits else None
    amount = terms.weight_unit.amount
    faults = []
    if crossing:
        first, second = (graph._spelled(v, terms.first_id) for v in (tail, head))
        faults.append(
            f"not a separator: node {first} in block {labels[tail]} and node {second} in block "
            f"{labels[head]} are neighbours (edges between blocks: {crossing})."
            + ("" if separator_size else f" No node has the separator's label {k}; check --k.")
        )
    if excess := limits is not None and overload(weights, limits, terms):
        faults.append(f"not balanced: {excess}.")
    found = breaches(graph, labels, k, terms)
    flags = {"connected": "k=auto"} if terms.constraints.any_k else {}
    faults += [f"breaks --{flags.get(flag, flag)}: {fault}." for flag, fault in found.items() if fault]
    return SeparatorEvaluation(
        nodes=graph.n,
        edges=graph.m,
        k=k,
        valid=not crossing,
        crossing_edges=crossing,
        balanced=None if limits is None else not excess,
        block_limit=None
        if limits is None
        else amount(max(limits, default=terms.constraints.block_limit or 0)),
        balance=terms.balance(graph, weights),
        separator_size=separator_size,
        separator_weight=amount(separator_weight),
        block_weights=list(map(amount, weights)),
        block_sizes=sizes,
        block_components=np.bincount(labels[piece_firsts(graph, labels, k)], minlength=k).tolist(),
        block_limits=None if limits is None else list(map(amount, limits)),
        separator_cost=terms.cost(graph, labels, k),
        weight_precision=amount(1),
        cost_precision=terms.cost_unit.amount(1),
        constraints={flag: fault is None for flag, fault in found.items()},
        faults=faults,
    )
