"""The island loop, the same for all four algorithms and both transports."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from random import Random
from typing import TYPE_CHECKING

from kahipy._core.stop import now
from kahipy._evolution import tuning
from kahipy._evolution.cooperation import Cooperation
from kahipy._evolution.journal import Journal, Tally
from kahipy._evolution.mailboxes import Mailboxes
from kahipy._evolution.population import Cost, Population
from kahipy._evolution.rumours import Rumours
from kahipy._evolution.schedule import Founding, Schedule
from kahipy._search.problem import Answer
from kahipy._search.search import MultilevelSearch

if TYPE_CHECKING:
    from kahipy._search import Individual, Problem, Search

SearchFactory = Callable[[int], "Search"]  # from a seed


class Island:
    """One thread's search. It meets the others only through the mailboxes and the journal."""

    def __init__(
        self,
        number: int,
        problem: Problem,
        schedule: Schedule,
        new_search: SearchFactory,
        mailboxes: Mailboxes,
        journal: Journal,
    ) -> None:
        self.tally = Tally()
        self._number = number
        self._mailboxes = mailboxes
        self._islands = mailboxes.islands
        self._problem = problem
        self._schedule = schedule
        self._journal = journal
        self._stop = journal.stop
        self._rng = Random(f"{schedule.seed} {number}")
        self._search = new_search(self._rng.getrandbits(63))
        self._rumours = Rumours(number, mailboxes, self._search, self._rng)
        self._best_known: Cost | None = None

    def run(self) -> None:
        head_start = self._head_start()
        if self._schedule.is_single_run or not self._schedule.algorithm.evolves:
            self._repeat()
        elif isinstance(self._search, MultilevelSearch) and self._cooperates:
            if best := self._cooperate(self._search, head_start):
                self._found_and_evolve(best)
        else:
            self._found_and_evolve(head_start)

    @property
    def _cooperates(self) -> bool:
        return self._search.breeding.races and math.isfinite(self._schedule.time_limit)

    @property
    def _may_breed(self) -> bool:
        return self.tally.offspring < self._schedule.generations and not self._stop.reached()

    def _cooperate(self, search: MultilevelSearch, head_start: Individual | None) -> Individual | None:
        """Improve one separator with all islands. Returns it once a population promises more."""
        cooperation = Cooperation(self._number, self._mailboxes, search, self._rng, self._register_offspring)
        if not cooperation.begin(head_start):
            return None
        while self._may_breed and search.may_improve:
            started = now()
            cooperation.receive()
            self._is_news(cooperation.best.cost)  # the island that made an immigrant has published it
            self.tally.communication_seconds += now() - started
            if cooperation.has_stalled and self._has_time_for_founders(search):
                search.join(0, 1)
                return cooperation.best
            if self._may_breed:
                cooperation.improve()
        return None

    def _has_time_for_founders(self, search: MultilevelSearch) -> bool:
        spent = self._journal.seconds()
        founding_work = (
            search.breeding.founding_share * (self._schedule.time_limit - spent) * search.work / spent
        )
        return founding_work >= tuning.LEAST_FOUNDERS * search.founder_work

    def _register_offspring(self, operator: str, individual: Individual) -> None:
        """Merging what has arrived makes no offspring past the last generation."""
        if operator == "create" or self.tally.offspring < self._schedule.generations:
            self._register(operator, individual)
            self.tally.offspring += operator != "create"

    def _head_start(self) -> Individual | None:
        """Something to answer with, should the time not suffice for a proper individual."""
        if self._problem.start is not None:
            return self._register("adopt", self._search.adopt())
        if self._number == 0 and needs_quick_answer(self._problem, self._schedule):
            return self._make("quick", self._search.quick)
        return None

    def _repeat(self) -> None:
        runs = self._schedule.generations
        if self._schedule.is_single_run:
            runs = 1 if self._problem.start is None else 0
        while runs > 0 and not self._stop.reached():
            self._make("create", self._search.create)
            runs -= 1

    def _found_and_evolve(self, head_start: Individual | None) -> None:
        began = self._journal.seconds()
        first = None if self._stop.reached() else self._make("create", self._search.seed_population)
        if first is None:
            return
        founding = self._schedule.founding(
            self._search.breeding, self._journal.seconds() - began, self._problem.genome_length, began
        )
        population = Population(first, founding.size)
        if head_start is not None and (self._problem.start is not None or head_start.cost < first.cost):
            population.insert(head_start)
        self._introduce(first, population)

        founders = math.ceil(founding.size / self._islands) if self._schedule.quickstart else founding.size
        for _ in range(founders - 1):
            if self._founding_is_over(population, founding):
                break
            if founder := self._add_founder(population, founding):
                self._introduce(founder, population)
        self._evolve(population, founding)

    def _founding_is_over(self, population: Population, founding: Founding) -> bool:
        is_late = self._journal.seconds() >= founding.seconds
        has_enough = is_late and (len(population.members) >= 2 or self._search.breeding.races)
        return population.is_full or has_enough or self._stop.reached()

    def _add_founder(self, population: Population, founding: Founding) -> Individual | None:
        founder = self._make("create", partial(self._search.seed_population, founding.effort))
        if founder is not None:
            population.insert(founder)
        return founder

    def _introduce(self, founder: Individual, population: Population) -> None:
        if self._schedule.quickstart:
            self._rumours.share(founder, population.capacity - 1)
        self._communicate(population)

    def _evolve(self, population: Population, founding: Founding) -> None:
        races, began, idle = self._search.breeding.races, self._journal.seconds(), 0
        while self._may_breed:
            if races and idle >= tuning.RACE_PATIENCE:
                self._add_founder(population, founding)
                idle = 0
            entrants = 2 + int(self._progress(began) * len(population.members)) if races else 2
            parent, child = self._breed(population, entrants)
            population.insert(child)
            idle = 0 if child.cost < parent.cost else idle + 1
            self.tally.offspring += 1
            self._communicate(population)

    def _progress(self, began: float) -> float:
        """The part of the breeding that is over, by the nearer limit."""
        by_clock = (self._journal.seconds() - began) / max(self._schedule.time_limit - began, 1e-9)
        return min(max(by_clock, self.tally.offspring / self._schedule.generations), 1)

    def _breed(self, population: Population, entrants: int) -> tuple[Individual, Individual]:
        """The better parent, and the offspring."""
        if len(population.members) < 2 or self._rng.random() < self._search.breeding.mutation_rate:
            parent = population.select(self._rng, entrants)
            return parent, self._register("mutate", self._search.mutate(parent))
        parent, other = population.select_parents(self._rng, entrants)
        return parent, self._register("combine", self._search.combine(parent, other))

    def _communicate(self, population: Population) -> None:
        if self._islands > 1 and not self._stop.reached():
            started = now()
            self._rumours.exchange(population)
            self._is_news(population.best.cost)  # the island that made an immigrant has published it
            self.tally.communication_seconds += now() - started

    def _make(self, name: str, operator: Callable[[], Individual | None]) -> Individual | None:
        individual = operator()
        return None if individual is None else self._register(name, individual)

    def _register(self, operator: str, individual: Individual) -> Individual:
        """Count and log a new individual, and publish it if it is the best that this island has seen."""
        weight = individual.weight + self._problem.cut_cost
        if self._is_news(individual.cost):
            weight = self._publish(individual)
        self.tally.individuals += 1
        if self._problem.is_feasible(individual.cost):
            self._journal.record(self._number, operator, weight)
        return individual

    def _is_news(self, cost: Cost) -> bool:
        if self._best_known is not None and cost >= self._best_known:
            return False
        self._best_known = cost
        return True

    def _publish(self, individual: Individual) -> int:
        """Offer its labels as the answer, and return their weight, which may be below the individual's."""
        answer = self._problem.answer(self._search.labels(individual))
        self._journal.offer(answer)
        if is_unbeatable(answer, self._problem):
            self._stop.request()
        return answer.weight


def needs_quick_answer(problem: Problem, schedule: Schedule) -> bool:
    return problem.start is None and math.isfinite(schedule.time_limit)


def is_unbeatable(answer: Answer, problem: Problem) -> bool:
    """No avoidable weight ends the run, unless more of it might yet fill the blocks that are too light."""
    shortfall, weight = answer.cost
    return weight == problem.cut_cost and (
        shortfall == 0 or (problem.graph.m == 0 and problem.is_feasible(answer.cost))
    )
