"""One solution, as searches and populations hold it."""

from typing import NamedTuple

import numpy as np

from kahipy._core.dtypes import Labels
from kahipy._core.separator import Separator


class Individual(NamedTuple):
    genome: Labels
    separator: Labels  # sorted ids of the separator nodes in the reduced graph
    weight: int
    shortfall: int  # weight that blocks lack to reach their minimum, plus 1 per empty block

    @property
    def cost(self) -> tuple[int, int]:
        return self.shortfall, self.weight

    def matches(self, other: "Individual") -> bool:
        return self.cost == other.cost and np.array_equal(self.separator, other.separator)


def by_cost(individual: Individual) -> tuple[int, int]:
    return individual.cost


def snapshot(separator: Separator) -> Individual:
    overload, shortfall, weight = separator.costs()
    assert overload == 0
    members = separator.member_array()
    members.sort()
    return Individual(separator.label_array(), members, weight, shortfall)
