"""One whole run of node_separator: a search, and the record of its best."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from kahipy._core.dtypes import Labels
from kahipy._core.stop import Stop
from kahipy._parallel.pool import ThreadPool
from kahipy._search.config import Preset
from kahipy._search.dismantling import Dismantling, DismantlingSearch
from kahipy._search.gauge import Gauge
from kahipy._search.individual import Individual, by_cost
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
    """Run the preset, and with a deadline go on until then. None if a stop is requested before any answer.

    Only feasible separators are announced. The result is infeasible if all were.
    """
    with ThreadPool(threads, stop) as pool:
        search = new_search(problem, preset, seed, stop, algorithm, pool)
        if gauge is not None:
            gauge.follow(pool, search.expected_work if isinstance(search, MultilevelSearch) else math.inf)
        record = _Record(search, stop, on_improvement, on_best)
        if problem.start is not None:
            record.offer(search.adopt())
        elif math.isfinite(stop.deadline):
            record.offer(search.quick())
        if isinstance(search, MultilevelSearch):
            _improve(search, record, stop)
        else:
            seeds = (
                seed + (thread << 40) for thread in range(1, threads if math.isfinite(stop.deadline) else 1)
            )
            others = [new_search(problem, preset, own_seed, stop, algorithm) for own_seed in seeds]
            go_on = _breed if isinstance(search, DismantlingSearch) else _repeat
            go_on([search, *others], record, stop, pool)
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
        answer = self._answer(self.best)
        self._on_best = None  # the caller writes the result itself
        self._announce(answer.cost)
        return answer.labels

    def _answer(self, best: Individual | None) -> Answer:
        """All labels leave through here, so none are worse than the incumbent, which wins a tie."""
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


def _repeat(searches: Sequence[Search], record: _Record, stop: Stop, pool: ThreadPool) -> None:
    while not record.is_final():
        for individual in pool.map([search.create for search in searches]):
            record.offer(individual)
        if math.isinf(stop.deadline):
            return


def _breed(searches: Sequence[Search], record: _Record, stop: Stop, pool: ThreadPool) -> None:
    """One run. With a deadline, all searches then mutate the best, and their results are combined."""
    first = searches[0]
    if first.problem.start is None and not record.is_final():
        record.offer(first.create())
    while math.isfinite(stop.deadline) and record.best is not None and not record.is_final():
        for child in pool.map([partial(search.mutate, record.best) for search in searches]):
            record.offer(child)
            if len(searches) > 1 and not stop.reached():
                record.offer(first.combine(*sorted((record.best, child), key=by_cost)))


def _improve(search: MultilevelSearch, record: _Record, stop: Stop) -> None:
    if not record.is_final():
        search.on_keep = record.offer
        search.keep(record.best)
        search.run(math.inf if math.isfinite(stop.deadline) else search.budget, search.problem.start is None)
        search.on_keep = None  # or a cycle would keep all the search's memory alive
