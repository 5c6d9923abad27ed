"""What the multilevel search and the edge-cut baseline both offer."""

from typing import Protocol

from kahipy._core.dtypes import Labels
from kahipy._search.individual import Individual
from kahipy._search.problem import Problem

MUTATION_RATE = 0.1  # as published


class Search(Protocol):
    """What an island needs. All operators wind down when the stop is reached."""

    problem: Problem
    mutation_rate: float  # in a population

    def quick(self) -> Individual | None:
        """A fast first answer. It ignores the deadline; None if a stop is requested before there is one."""

    def create(self) -> Individual | None:
        """One independent run; None if the stop comes before it has an answer."""

    def adopt(self) -> Individual:
        """The problem's start, rebalanced and improved."""

    def combine(self, better: Individual, other: Individual) -> Individual:
        """An offspring that is no worse than the better parent."""

    def mutate(self, parent: Individual) -> Individual: ...

    def revive(self, genome: Labels) -> Individual: ...

    def labels(self, individual: Individual) -> Labels:
        """On the input graph, with k for the separator. No heavier than the individual."""
