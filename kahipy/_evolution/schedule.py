"""What the islands do, for how long, and with how many individuals."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

from kahipy._evolution import tuning

if TYPE_CHECKING:
    from kahipy._search import Breeding

GENE_BYTES = 4


class Algorithm(NamedTuple):
    search: Literal["adv", "simple"]
    evolves: bool  # if not, the islands repeat independent runs and exchange nothing


ALGORITHMS = {
    "advevo": Algorithm("adv", evolves=True),
    "advreps": Algorithm("adv", evolves=False),
    "simpleevo": Algorithm("simple", evolves=True),
    "simplereps": Algorithm("simple", evolves=False),
}


class Founding(NamedTuple):
    seconds: float
    size: int  # of the population
    effort: float  # of each further founder, relative to the first


@dataclass(frozen=True)
class Schedule:
    """The limits of a run. Either may be infinite; with neither, each island makes one individual."""

    algorithm: Algorithm
    time_limit: float = math.inf
    generations: float = math.inf
    quickstart: bool = False
    seed: int = 0

    @property
    def is_single_run(self) -> bool:
        return math.isinf(self.time_limit) and math.isinf(self.generations)

    def founding(
        self, breeding: Breeding, first_seconds: float, genome_length: int, began: float = 0
    ) -> Founding:
        """As many individuals as fit into the founding part of the time left, judging by the first one."""
        seconds = breeding.founding_share * (self.time_limit - began)
        by_clock = seconds / max(first_seconds, 1e-9)
        fitting = min(by_clock, tuning.FOUNDERS_PER_GENERATION * self.generations)
        wanted = fitting**tuning.RACE_FOUNDERS_POWER if breeding.races else fitting
        size = max(tuning.MIN_POPULATION, int(min(wanted, largest_population(genome_length))))
        return Founding(began + seconds, size, max(fitting / size, 1) if breeding.races else 1)


def largest_population(genome_length: int) -> int:
    by_memory = tuning.POPULATION_BYTES // (GENE_BYTES * max(genome_length, 1))
    return max(tuning.MIN_POPULATION, min(tuning.MAX_POPULATION, by_memory))
