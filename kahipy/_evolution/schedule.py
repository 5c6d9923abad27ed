"""What the islands do, for how long, and with how many individuals."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from kahipy._evolution import tuning
from kahipy._search import Problem
from kahipy._search.config import cycle_work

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

    def progress(self, seconds: float, offspring: int) -> float:
        """The part of the run that is over, by the nearer limit."""
        return max(seconds / max(self.time_limit, 1e-9), offspring / self.generations)

    def teams(self, problem: Problem, threads: int) -> list[int]:
        """The threads of each island of a process. On a large graph they make each individual together."""
        seconds = tuning.INDIVIDUAL_CYCLES * cycle_work(problem, math.inf) / tuning.WORK_PER_SECOND
        affordable = threads * tuning.INDIVIDUAL_SHARE * self.time_limit / seconds
        islands = max(int(min(affordable, threads)), 1) if seconds > tuning.LEAST_TEAM_SECONDS else threads
        return [(threads + island) // islands for island in range(islands)]

    def founding(self, first_seconds: float, genome_length: int, began: float = 0) -> Founding:
        """As many individuals as fit into the founding part of the time left, judging by the first one."""
        seconds = tuning.FOUNDING_SHARE * (self.time_limit - began)
        fitting = min(seconds / max(first_seconds, 1e-9), tuning.FOUNDING_SHARE * self.generations)
        size = max(tuning.MIN_POPULATION, int(min(fitting, largest_population(genome_length))))
        return Founding(began + seconds, size)


def largest_population(genome_length: int) -> int:
    by_memory = tuning.POPULATION_BYTES // (GENE_BYTES * max(genome_length, 1))
    return max(tuning.MIN_POPULATION, min(tuning.MAX_POPULATION, by_memory))
