"""What the islands do, for how long, and with how many individuals."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from kahipy._evolution import tuning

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


@dataclass(frozen=True)
class Plan:
    """The limits of a run. Either may be infinite; with neither, each island makes one individual."""

    algorithm: Algorithm
    time_limit: float = math.inf
    generations: float = math.inf
    quickstart: bool = False
    seed: int = 0

    @property
    def is_single_run(self) -> bool:
        return math.isinf(self.time_limit) and math.isinf(self.generations)

    @property
    def founding_seconds(self) -> float:
        return tuning.POPULATION_FRACTION * self.time_limit

    def population_size(self, first_seconds: float, genome_length: int) -> int:
        """As many individuals as fit into the founding part of the run, judging by the first one."""
        by_clock = self.founding_seconds / first_seconds if first_seconds > 0 else math.inf
        by_count = tuning.POPULATION_FRACTION * self.generations
        return max(tuning.MIN_POPULATION, int(min(by_clock, by_count, largest_population(genome_length))))


def largest_population(genome_length: int) -> int:
    by_memory = tuning.POPULATION_BYTES // (GENE_BYTES * max(genome_length, 1))
    return max(tuning.MIN_POPULATION, min(tuning.MAX_POPULATION, by_memory))
