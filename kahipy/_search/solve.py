"""One whole run of node_separator: a search, and the record of its best."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from kahipy._core.dtypes import Labels
from kahipy._core.stop import Stop
from kahipy._parallel.pool import ThreadPool
from kahipy._search.config import Preset
from kahipy._search.individual import Individual
from kahipy._search.interface import Search
from kahipy._search.problem import Problem
from kahipy._search.search import MultilevelSearch


def new_search(
    problem: Problem,
    preset: Preset,
    seed: int,
    stop: Stop,
    algorithm: str = "adv",
    pool: ThreadPool | None = None,
) -> Search:
    if algorithm == "simple":
        from kahipy._search.simple import SimpleSearch

        return SimpleSearch(problem, seed, stop)
    return MultilevelSearch(problem, preset, seed, stop, pool)


def solve(
    problem: Problem,
    preset: Preset,
    seed: int,
    stop: Stop,
    *,
    algorithm: str = "adv",
    threads: int = 1,
    on_improvement: Callable[[int], None] | None = None,
    on_best: Callable[[Callable[[], Labels]], None] | None = None,
) -> Labels | None:
    """Run the preset, and with a deadline go on until then. None if a stop is requested before any answer.

    Only feasible separators are announced. The result is infeasible if all were.
    """
    record = _Record(problem, stop, on_improvement)
    with ThreadPool(threads, stop) as pool:
        search = new_search(problem, preset, seed, stop, algorithm, pool)
        if on_best:
            record.on_best = lambda best: on_best(partial(search.labels, best))
        if problem.start is not None:
            record.offer(search.adopt())
        elif math.isfinite(stop.deadline):
            record.offer(search.quick())
        if isinstance(search, MultilevelSearch):
            _improve(search, record, stop)
        else:
            seeds = (seed + (thread << 40) for thread in range(1, threads))
            others = [new_search(problem, preset, own_seed, stop, algorithm) for own_seed in seeds]
            _repeat([search, *others], record, stop, pool)
    if record.best is None:
        return None
    labels = search.labels(record.best)
    weight = problem.weight_of(labels)
    if (
        on_improvement
        and problem.is_feasible(record.best.cost)
        and weight < record.best.weight + problem.cut_cost
    ):
        on_improvement(weight)
    return labels


class _Record:
    """The best separator so far. Only the calling thread touches it."""

    def __init__(self, problem: Problem, stop: Stop, on_improvement: Callable[[int], None] | None) -> None:
        self._problem = problem
        self._stop = stop
        self._on_improvement = on_improvement
        self.best: Individual | None = None
        self.on_best: Callable[[Individual], None] | None = None

    def offer(self, individual: Individual | None) -> None:
        if individual is None or (self.best is not None and individual.cost > self.best.cost):
            return
        is_news = self.best is None or individual.weight != self.best.weight
        is_news &= self._problem.is_feasible(individual.cost)
        self.best = individual
        if is_news and self.on_best:
            self.on_best(individual)
        if is_news and self._on_improvement:
            self._on_improvement(individual.weight + self._problem.cut_cost)

    def is_final(self) -> bool:
        return self._stop.reached() or (self.best is not None and self._problem.is_settled_by(self.best.cost))


def _repeat(searches: Sequence[Search], record: _Record, stop: Stop, pool: ThreadPool) -> None:
    while not record.is_final():
        for individual in pool.map([search.create for search in searches]):
            record.offer(individual)
        if math.isinf(stop.deadline):
            return


def _improve(search: MultilevelSearch, record: _Record, stop: Stop) -> None:
    if not record.is_final():
        search.on_keep = record.offer
        search.keep(record.best)
        search.run(math.inf if math.isfinite(stop.deadline) else search.budget, search.problem.start is None)
        search.on_keep = None  # or a cycle would keep all the search's memory alive
