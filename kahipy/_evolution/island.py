"""The island loop, the same for all four algorithms and both transports."""

from __future__ import annotations

import math
from collections.abc import Callable
from random import Random
from typing import TYPE_CHECKING

from kahipy._core.stop import now
from kahipy._evolution.cooperation import Cooperation
from kahipy._evolution.journal import Journal, Tally
from kahipy._evolution.mailboxes import Mailboxes
from kahipy._evolution.population import Population
from kahipy._evolution.rumours import Rumours
from kahipy._evolution.schedule import Founding, Schedule
from kahipy._search.problem import Answer
from kahipy._search.search import MultilevelSearch

if TYPE_CHECKING:
    from kahipy._search import Individual, Problem, Search
    from kahipy._search.individual import Cost


class Island:
    """One search. It meets the others only through the mailboxes and the journal."""

    def __init__(
        self,
        number: int,
        problem: Problem,
        schedule: Schedule,
        new_search: Callable[[int], Search],  # from a seed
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
        elif isinstance(self._search, MultilevelSearch) and self._search.races:
            self._race(self._search, head_start)
        else:
            self._found_and_evolve(head_start)

    @property
    def _may_breed(self) -> bool:
        return self.tally.offspring < self._schedule.generations and not self._stop.reached()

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

    def _race(self, search: MultilevelSearch, head_start: Individual | None) -> None:
        cooperation = Cooperation(self._number, self._mailboxes, search, self._rng, self._register)
        if not cooperation.begin(head_start):
            return
        while self._may_breed and search.may_improve:
            started = now()
            cooperation.receive()
            self._is_news(cooperation.best.cost)  # the island that made an immigrant has published it
            self.tally.communication_seconds += now() - started
            if self._may_breed:
                done = self._schedule.progress(self._journal.seconds(), self.tally.offspring)
                cooperation.step(search.work * max(1 / done - 1, 0) if done else math.inf)

    def _found_and_evolve(self, head_start: Individual | None) -> None:
        """The published island model."""
        began = self._journal.seconds()
        first = None if self._stop.reached() else self._make("create", self._search.create)
        if first is None:
            return
        founding = self._schedule.founding(
            self._journal.seconds() - began, self._problem.genome_length, began
        )
        population = Population(first, founding.size)
        if head_start is not None and (self._problem.start is not None or head_start.cost < first.cost):
            population.insert(head_start)
        self._introduce(first, population)

        founders = math.ceil(founding.size / self._islands) if self._schedule.quickstart else founding.size
        for _ in range(founders - 1):
            if self._founding_is_over(population, founding):
                break
            if founder := self._make("create", self._search.create):
                population.insert(founder)
                self._introduce(founder, population)
        while self._may_breed:
            population.insert(self._breed(population))
            self._communicate(population)

    def _founding_is_over(self, population: Population, founding: Founding) -> bool:
        has_enough = self._journal.seconds() >= founding.seconds and len(population.members) >= 2
        return population.is_full or has_enough or self._stop.reached()

    def _introduce(self, founder: Individual, population: Population) -> None:
        if self._schedule.quickstart:
            self._rumours.share(founder, population.capacity - 1)
        self._communicate(population)

    def _breed(self, population: Population) -> Individual:
        if len(population.members) < 2 or self._rng.random() < self._search.mutation_rate:
            parent = population.select(self._rng)
            return self._register("mutate", self._search.mutate(parent), parent)
        parent, other = population.select_parents(self._rng)
        return self._register("combine", self._search.combine(parent, other), parent)

    def _communicate(self, population: Population) -> None:
        if self._islands > 1 and not self._stop.reached():
            started = now()
            self._rumours.exchange(population)
            self._is_news(population.best.cost)  # the island that made an immigrant has published it
            self.tally.communication_seconds += now() - started

    def _make(self, name: str, operator: Callable[[], Individual | None]) -> Individual | None:
        individual = operator()
        return None if individual is None else self._register(name, individual)

    def _register(
        self, operator: str, individual: Individual, parent: Individual | None = None
    ) -> Individual:
        """Count and log a new individual, and publish it if it is the best that this island has seen."""
        weight = individual.weight + self._problem.cut_cost
        if self._is_news(individual.cost):
            weight = self._publish(individual)
        self.tally.individuals += 1
        self.tally.offspring += operator in ("mutate", "combine")
        if parent is not None:
            self.tally.count_try(operator, individual.cost < parent.cost)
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
