"""A single run of node_separator: a search, and the record of its best."""

import math
from collections.abc import Callable

from kahipy._core.dtypes import Labels
from kahipy._core.stop import Stop
from kahipy._parallel.pool import ThreadPool
from kahipy._search.config import Preset
from kahipy._search.dismantling import Dismantling, DismantlingSearch
from kahipy._search.gauge import Gauge
from kahipy._search.individual import Individual
from kahipy._search.interface import Search
from kahipy._search.problem import Answer, Problem
from kahipy._search.search import MultilevelSearch


def new_search(
    problem: Problem,
    preset: Preset,
    seed: int,
    stop: Stop,
    algorithm: str = "adv",
    pool: ThreadPool | None = None,
) -> Search:
    if isinstance(problem, Dismantling):
        return DismantlingSearch(problem, preset, seed, stop, pool)
    if algorithm == "simple":
        from kahipy._search.simple import SimpleSearch

        return SimpleSearch(problem, seed, stop, pool)
    return MultilevelSearch(problem, preset, seed, stop, pool)


def solve(
    problem: Problem,
    preset: Preset,
    seed: int,
    stop: Stop,
    *,
    algorithm: str = "adv",
    threads: int = 1,
    gauge: Gauge | None = None,
    on_improvement: Callable[[int], None] | None = None,
    on_best: Callable[[Callable[[], Labels]], None] | None = None,
) -> Labels | None:
    """Run the preset once. None if a stop comes before any answer.

    Only feasible separators are announced. The result is infeasible if all were.
    """
    with ThreadPool(threads, stop) as pool:
        search = new_search(problem, preset, seed, stop, algorithm, pool)
        if gauge is not None:
            gauge.follow(pool, search.expected_work if isinstance(search, MultilevelSearch) else math.inf)
        record = _Record(search, stop, on_improvement, on_best)
        if problem.start is not None:
            record.offer(search.adopt())
        if isinstance(search, MultilevelSearch) and not record.is_final():
            search.on_birth = lambda birth: record.offer(birth.individual)
            if record.best is not None:
                search.enter(record.best, work=1)
            search.run()
            search.on_birth = None  # or a cycle would keep all the search's memory alive
        elif not record.is_final() and not (record.best and isinstance(search, DismantlingSearch)):
            record.offer(search.create())
    return record.close()


class _Record:
    """The best separator so far. Only the calling thread touches it."""

    def __init__(
        self,
        search: Search,
        stop: Stop,
        on_improvement: Callable[[int], None] | None,
        on_best: Callable[[Callable[[], Labels]], None] | None,
    ) -> None:
        self._search = search
        self._problem = search.problem
        self._stop = stop
        self._on_improvement = on_improvement
        self._on_best = on_best
        self.best: Individual | None = None
        self._announced: tuple[int, int] | None = None
        self._finished = self._problem.incumbent  # the best that has been ranked on the input graph
        if self._finished is not None:
            self._announce(self._finished.cost)

    def offer(self, individual: Individual | None) -> None:
        if individual is not None and (self.best is None or individual.cost <= self.best.cost):
            before, self.best = self.best, individual
            if not self._problem.is_uneven(individual.genome):
                self._announce((individual.shortfall, individual.weight + self._problem.cut_cost))
            elif before is None or individual.cost < before.cost:
                self._announce(self._answer(individual).cost)

    def close(self) -> Labels | None:
        if self.best is None and self._problem.incumbent is None:
            return None
        if self.best is not None and self._finished is None and self._on_improvement is None:
            return self._search.labels(self.best)
        answer = self._answer(self.best)
        self._on_best = None  # the caller writes the result itself
        self._announce(answer.cost)
        return answer.labels

    def _answer(self, best: Individual | None) -> Answer:
        """No worse than the incumbent, which wins a tie."""
        found = None if best is None else self._problem.answer(self._search.labels(best))
        self._finished = min(filter(None, (self._finished, found)), key=lambda answer: answer.cost)
        return self._finished

    def _announce(self, cost: tuple[int, int]) -> None:
        before, best = self._announced, self.best
        if not self._problem.is_feasible(cost) or (before is not None and cost >= before):
            return
        self._announced = cost
        if self._on_best:
            self._on_best(lambda: self._answer(best).labels)
        if self._on_improvement and (before is None or cost[1] != before[1]):
            self._on_improvement(cost[1])

    def is_final(self) -> bool:
        return self._stop.reached() or (self.best is not None and self._problem.is_settled_by(self.best.cost))
