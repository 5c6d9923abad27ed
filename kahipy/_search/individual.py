"""One solution, as searches and populations hold it."""

from typing import NamedTuple

import numpy as np

from kahipy._core.dtypes import BLOCK, NODE, Labels, NodeIds
from kahipy._core.separator import Separator

_SAMPLES_PER_BLOCK = 200

Cost = tuple[int, int]  # shortfall and weight


class Individual(NamedTuple):
    genome: Labels
    separator: NodeIds  # sorted ids of the separator nodes in the reduced graph
    weight: int
    shortfall: int  # weight that blocks lack to reach their minimum, plus 1 per empty block

    @property
    def cost(self) -> Cost:
        return self.shortfall, self.weight

    def matches(self, other: "Individual") -> bool:
        return self.cost == other.cost and np.array_equal(self.separator, other.separator)


def by_cost(individual: Individual) -> Cost:
    return individual.cost


def snapshot(separator: Separator) -> Individual:
    overload, shortfall, weight = separator.costs()
    assert overload == 0
    members = separator.member_array()
    members.sort()
    return Individual(separator.label_array(), members, weight, shortfall)


class Patch(NamedTuple):
    """What one operator has changed."""

    nodes: NodeIds
    labels: Labels


def difference(before: Labels, after: Labels) -> Patch:
    nodes = np.flatnonzero(before != after).astype(NODE)
    return Patch(nodes, after[nodes])


def renamed_like(labels: Labels, model: Labels, blocks: int) -> Labels:
    """`labels` with the block ids of `model`: the pairs of blocks that overlap most are matched first."""
    step = max(len(labels) // (_SAMPLES_PER_BLOCK * blocks), 1)
    ours, theirs = labels[::step].astype(np.int64), model[::step]
    pairs, overlaps = np.unique(
        (ours * blocks + theirs)[np.maximum(ours, theirs) < blocks], return_counts=True
    )
    names, is_taken = [-1] * blocks + [blocks], [False] * blocks
    for pair in pairs[np.argsort(-overlaps, kind="stable")].tolist():
        block, name = divmod(pair, blocks)
        if names[block] < 0 and not is_taken[name]:
            names[block], is_taken[name] = name, True
    spare = (name for name in range(blocks) if not is_taken[name])
    return np.array([next(spare) if name < 0 else name for name in names], BLOCK)[labels]
