"""The islands of one process, as `node_separator` uses them to spend a time limit."""

from collections.abc import Callable

from kahipy._core.dtypes import Labels
from kahipy._core.stop import Stop, now
from kahipy._evolution.journal import Journal
from kahipy._evolution.run import run_islands
from kahipy._evolution.schedule import ALGORITHMS, Schedule
from kahipy._evolution.signals import deferred_signals
from kahipy._mpi.transport import ThreadTransport
from kahipy._parallel.cores import usable_cores
from kahipy._parallel.pool import ThreadPool
from kahipy._search import Problem, Search, new_search
from kahipy._search.config import Preset
from kahipy._search.gauge import Gauge
from kahipy._search.problem import Answer


def evolve(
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
    """Like `solve`, but until the deadline. More islands than cores would only take turns."""
    threads = min(threads, usable_cores())
    # The islands have a stop of their own, since they also request it when nothing can be better.
    journal = Journal(Stop())
    schedule = Schedule(ALGORITHMS[f"{algorithm}evo"], max(stop.deadline - now(), 0), seed=seed)
    journal.start_clock(schedule.time_limit)
    announced: Answer | None = None

    def search_on(island_seed: int, team: ThreadPool) -> Search:
        if gauge is not None:
            gauge.follow(team)
        return new_search(problem, preset, island_seed, journal.stop, algorithm, team)

    def watch() -> None:
        nonlocal announced
        before, best = announced, journal.best
        if best is not None and best is not before and problem.is_feasible(best.cost):
            announced = best
            if on_best:
                on_best(lambda: best.labels)
            if on_improvement and (before is None or best.weight != before.weight):
                on_improvement(best.weight)
        if stop.requested:
            journal.stop.request()

    with deferred_signals(journal):
        watch()
        run_islands(problem, schedule, search_on, threads, ThreadTransport(), journal, None, watch)
    if journal.failure is not None:
        raise journal.failure.__cause__ or journal.failure
    return journal.best and journal.best.labels
