"""One whole run of node_separator: a search per thread, which meet at fixed points of their work."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from kahipy._core.stop import Stop
from kahipy._multilevel.individual import Individual, by_cost
from kahipy._multilevel.problem import Labels, Problem
from kahipy._multilevel.recipe import Preset
from kahipy._multilevel.search import MultilevelSearch, Search

_T = TypeVar("_T")

_ROUNDS = 4  # in which threads improve the common best separator


def new_search(problem: Problem, preset: Preset, seed: int, stop: Stop, algorithm: str = "adv") -> Search:
    if algorithm == "simple":
        from kahipy._multilevel.simple import SimpleSearch

        return SimpleSearch(problem, seed, stop)
    return MultilevelSearch(problem, preset, seed, stop)


def solve(
    problem: Problem,
    preset: Preset,
    seed: int,
    stop: Stop,
    *,
    algorithm: str = "adv",
    threads: int = 1,
    on_improvement: Callable[[int], None] | None = None,
) -> Labels | None:
    """Run the preset, and with a deadline go on until then. None if a stop is requested before any answer."""
    seeds = [seed + (thread << 40) for thread in range(threads)]
    searches = [new_search(problem, preset, own_seed, stop, algorithm) for own_seed in seeds]
    report = on_improvement or (lambda weight: None)
    best = None
    for individual in _results(searches, stop):
        if individual is not None:
            if best is None or (individual.cost < best.cost and individual.weight != best.weight):
                report(individual.weight)
            best = min(individual, best or individual, key=by_cost)
        if stop.reached() or (best is not None and problem.is_settled_by(best.cost)):
            break
    if best is None:
        return None
    labels = searches[0].labels(best)
    if on_improvement and (weight := problem.weight_of(labels)) < best.weight:
        on_improvement(weight)
    return labels


def _results(searches: Sequence[Search], stop: Stop) -> Iterator[Individual | None]:
    leader, timed = searches[0], math.isfinite(stop.deadline)
    first = leader.adopt() if leader.problem.start is not None else leader.quick() if timed else None
    yield first
    team = [search for search in searches if isinstance(search, MultilevelSearch)]
    if team:
        yield from _team_results(team, first, stop)
        return
    while True:
        yield from _together([search.create for search in searches], stop)
        if not timed:
            return


def _team_results(
    team: list[MultilevelSearch], first: Individual | None, stop: Stop
) -> Iterator[Individual | None]:
    """The threads split the work, and share their elites only between steps: timing decides nothing."""

    def step(method: Callable[..., None], *arguments: float) -> Individual | None:
        _together([partial(method, search, *arguments) for search in team], stop)
        if len(team) > 1:
            found = [individual for search in team for individual in search.elite]
            for search in team:
                for individual in found:
                    search.keep(individual)
        return team[0].elite[0] if team[0].elite else None

    leader = team[0]
    for thread, search in enumerate(team):
        search.join_team(thread, len(team))
        search.keep(first)
    if leader.problem.start is None:
        yield step(MultilevelSearch.explore_first)
        yield step(MultilevelSearch.explore)
    yield step(MultilevelSearch.iterate)
    for done in range(1, _ROUNDS + 1):
        yield step(MultilevelSearch.exploit, done / _ROUNDS)
    while math.isfinite(stop.deadline):
        yield step(MultilevelSearch.prolong, 1 / _ROUNDS)


def _together(tasks: Sequence[Callable[[], _T]], stop: Stop) -> list[_T]:
    """Run the first task here, where signals arrive, and each other one on a thread."""
    if len(tasks) == 1:
        return [tasks[0]()]
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(len(tasks) - 1) as pool:
        try:
            others = [pool.submit(task) for task in tasks[1:]]
            return [tasks[0](), *(future.result() for future in others)]
        except BaseException:
            stop.request()
            raise
