"""One solution, as searches and populations hold it."""

from typing import NamedTuple

from kahipy._core.separator import Separator
from kahipy._multilevel.problem import Labels


class Individual(NamedTuple):
    genome: Labels
    separator: Labels  # sorted ids of the separator nodes in the reduced graph
    weight: int
    shortfall: int  # weight that blocks lack to reach their minimum, plus 1 per empty block

    @property
    def cost(self) -> tuple[int, int]:
        return self.shortfall, self.weight


def snapshot(separator: Separator) -> Individual:
    overload, shortfall, weight = separator.costs()
    assert overload == 0
    members = separator.member_array()
    members.sort()
    return Individual(separator.label_array(), members, weight, shortfall)
