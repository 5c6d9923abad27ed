"""What the multilevel search and the edge-cut baseline both offer."""

from typing import NamedTuple, Protocol

from kahipy._core.dtypes import Labels
from kahipy._search.individual import Individual
from kahipy._search.problem import Problem


class Breeding(NamedTuple):
    """How an island uses a search. The defaults give the published evolution."""

    mutation_rate: float = 0.1
    founding_share: float = 0.1  # of the time limit, for the first population
    # For a search whose mutations mostly climb: fewer and better founders, ever more of the work for the
    # best members, and new founders while nothing improves.
    races: bool = False


class Search(Protocol):
    """What an island needs. All operators wind down when the stop is reached."""

    problem: Problem
    breeding: Breeding

    def quick(self) -> Individual | None:
        """A fast first answer. It ignores the deadline; None if a stop is requested before there is one."""

    def create(self) -> Individual | None:
        """One independent run; None if the stop comes before it has an answer."""

    def seed_population(self, effort: float = 1) -> Individual | None:
        """An individual for the first population, with that many times the usual work if the search can."""

    def adopt(self) -> Individual:
        """The problem's start, rebalanced and improved."""

    def combine(self, better: Individual, other: Individual) -> Individual:
        """An offspring that is no worse than the better parent."""

    def mutate(self, parent: Individual) -> Individual: ...

    def revive(self, genome: Labels) -> Individual: ...

    def labels(self, individual: Individual) -> Labels:
        """On the input graph, with k for the separator. No heavier than the individual."""
