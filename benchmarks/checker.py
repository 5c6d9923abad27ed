"""The one judge of every tool's output. It shares no code with kahipy."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from benchmarks.results import INVALID, OK, OVERWEIGHT
from instances.metis_file import Csr, Integers


class Verdict(NamedTuple):
    status: str
    detail: str = ""
    weight: int = 0
    lightest: int = 0
    heaviest: int = 0
    block_limit: int = 0


def block_limit(total_weight: int, k: int, imbalance_percent: float) -> int:
    return math.floor((1 + Fraction(str(imbalance_percent)) / 100) * math.ceil(Fraction(total_weight, k)))


def judge_separator(
    graph: Csr, labels: Integers, k: int, imbalance: float, min_block_size: float = 0
) -> Verdict:
    """Judge labels 0..k-1 (blocks) and k (separator). Both bounds are in percent."""
    if fault := _label_fault(graph, labels, k):
        return Verdict(INVALID, fault)
    own, opposite = _arc_labels(graph, labels)
    if crossing := np.count_nonzero((own != opposite) & (own != k) & (opposite != k)):
        return Verdict(INVALID, f"edges between blocks: {crossing // 2}")
    verdict = _weigh(graph, labels, k, imbalance, int(graph.weights[labels == k].sum()))
    minimum = math.ceil(Fraction(str(min_block_size)) / 100 * block_limit(int(graph.weights.sum()), k, 0))
    if verdict.status == OK and verdict.lightest < minimum:
        return verdict._replace(status=INVALID, detail=f"a block weighs {verdict.lightest}, under {minimum}")
    return verdict


def judge_partition(graph: Csr, labels: Integers, k: int, imbalance: float) -> Verdict:
    """Judge an edge partition; its weight is the number of cut edges."""
    if fault := _label_fault(graph, labels, k - 1):
        return Verdict(INVALID, fault)
    own, opposite = _arc_labels(graph, labels)
    return _weigh(graph, labels, k, imbalance, int(np.count_nonzero(own != opposite)) // 2)


def _label_fault(graph: Csr, labels: Integers, largest: int) -> str:
    if len(labels) != graph.n:
        return f"{len(labels)} labels for {graph.n} nodes"
    return f"a label is outside 0..{largest}" if ((labels < 0) | (labels > largest)).any() else ""


def _arc_labels(graph: Csr, labels: Integers) -> tuple[Integers, Integers]:
    return np.repeat(labels, np.diff(graph.xadj)), labels[graph.adjncy]


def _weigh(graph: Csr, labels: Integers, k: int, imbalance: float, objective: int) -> Verdict:
    weights = np.zeros(k + 1, dtype=np.int64)
    np.add.at(weights, labels, graph.weights)
    lightest, heaviest = int(weights[:k].min()), int(weights[:k].max())
    limit = block_limit(int(weights.sum()), k, imbalance)
    if heaviest > limit:
        return Verdict(
            OVERWEIGHT, f"a block weighs {heaviest}, over {limit}", objective, lightest, heaviest, limit
        )
    return Verdict(OK, "", objective, lightest, heaviest, limit)
