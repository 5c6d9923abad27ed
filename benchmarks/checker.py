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
    if len(labels) != graph.n:
        return Verdict(INVALID, f"{len(labels)} labels for {graph.n} nodes")
    if ((labels < 0) | (labels > k)).any():
        return Verdict(INVALID, f"a label is outside 0..{k}")
    own, opposite = np.repeat(labels, np.diff(graph.xadj)), labels[graph.adjncy]
    if crossing := np.count_nonzero((own != opposite) & (own != k) & (opposite != k)):
        return Verdict(INVALID, f"edges between blocks: {crossing // 2}")
    weights = np.zeros(k + 1, dtype=np.int64)
    np.add.at(weights, labels, graph.weights)
    total, lightest, heaviest = int(weights.sum()), int(weights[:k].min()), int(weights[:k].max())
    verdict = Verdict(OK, "", int(weights[k]), lightest, heaviest, block_limit(total, k, imbalance))
    if heaviest > verdict.block_limit:
        return verdict._replace(
            status=OVERWEIGHT, detail=f"a block weighs {heaviest}, over {verdict.block_limit}"
        )
    minimum = math.ceil(Fraction(str(min_block_size)) / 100 * block_limit(total, k, 0))
    if lightest < minimum:
        return verdict._replace(status=INVALID, detail=f"a block weighs {lightest}, under {minimum}")
    return verdict
