"""One whole run of node_separator."""

import math
from collections.abc import Callable

from kahipy._core.stop import Stop
from kahipy._multilevel.plan import Preset
from kahipy._multilevel.problem import Labels, Problem
from kahipy._multilevel.search import Search


def new_search(problem: Problem, preset: Preset, seed: int, stop: Stop, algorithm: str = "adv") -> Search:
    if algorithm == "simple":
        from kahipy._multilevel.simple import SimpleSearch

        return SimpleSearch(problem, seed, stop)
    return Search(problem, preset, seed, stop)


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
    search = new_search(problem, preset, seed, stop, algorithm)
    timed = math.isfinite(stop.deadline)
    best = search.adopt() if problem.start is not None else search.quick() if timed else search.create()
    if best is None:
        return None
    if on_improvement:
        on_improvement(best.weight)
    while timed and best.cost != (0, 0) and not stop.reached():
        other = search.create() or best
        child = search.combine(*sorted((best, other), key=lambda x: x.cost))
        if child.cost < best.cost and on_improvement:
            on_improvement(child.weight)
        best = child
    return search.labels(best)
