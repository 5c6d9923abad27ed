"""One process's part in a run: start its islands, and look after them from the main thread."""

from __future__ import annotations

import math
import os
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from kahipy._errors import KahipyError
from kahipy._evolution import tuning
from kahipy._evolution.exchange import Exchange
from kahipy._evolution.island import Island, needs_quick_answer
from kahipy._evolution.journal import Journal
from kahipy._evolution.log import Log
from kahipy._evolution.mailboxes import Mailboxes
from kahipy._evolution.schedule import Schedule, largest_population
from kahipy._files.source import Path
from kahipy._mpi.transport import TRANSFER_POLL_SECONDS, Transport, describe
from kahipy._parallel.cores import allowed_cores, usable_cores
from kahipy._parallel.pool import Batch, ThreadPool

if TYPE_CHECKING:
    from kahipy._search import Problem, Search

SearchFactory = Callable[[int, ThreadPool], "Search"]  # from a seed and the island's threads


class Member(NamedTuple):
    """What a rank tells the others about itself."""

    teams: list[int]  # the threads of each island
    has_log: bool
    host: str
    cores: set[int]


def run_islands(
    problem: Problem,
    schedule: Schedule,
    new_search: SearchFactory,
    threads: int,
    transport: Transport,
    journal: Journal,
    log_path: Path | None,
    watch: Callable[[], None],
) -> int:
    """Collective: run islands on these threads until those of all ranks have finished. Returns their number.

    The journal of rank 0 then holds the best answer. Each rank's holds its own failure, if it had one.
    Only rank 0 has a `log_path`. `watch` is called every few hundredths of a second, and at the end.
    """
    teams = schedule.teams(problem, threads)
    members = transport.all_gather(Member(teams, log_path is not None, os.uname().nodename, allowed_cores()))
    homes = [rank for rank, member in enumerate(members) for _ in member.teams]
    numbers = [number for number, home in enumerate(homes) if home == transport.rank]
    journal.keeps_rows = members[0].has_log
    if problem.incumbent is not None:
        journal.offer(problem.incumbent)
    mailboxes = Mailboxes(len(homes), largest_population(problem.genome_length))
    log = None
    if log_path is not None:
        with journal.catching():
            log = Log(log_path, transport.ranks)
    wire = transport.wire()
    exchange = None if wire is None else Exchange(wire, transport.rank, homes, mailboxes, journal, log)

    def run_island(number: int) -> None:
        if number != 0 and journal.stop.reached():  # island 0 owes an answer however late it is
            return
        threading.current_thread().name = f"island {number}"
        try:
            with ThreadPool(teams[number - numbers[0]], journal.stop) as team:
                island = Island(
                    number, problem, schedule, lambda seed: new_search(seed, team), mailboxes, journal
                )
                island.run()
            journal.count(island.tally)
        except BaseException as error:
            failure = KahipyError(f"island {number} failed: {describe(error)}")
            failure.__cause__ = error
            journal.fail(failure)

    tasks, batches = [partial(run_island, number) for number in numbers], []
    # Even a lone island gets a thread, which leaves the main thread free for signals, MPI and files.
    with ThreadPool(threads + 1, journal.stop) as pool:
        try:
            if transport.broadcast(needs_quick_answer(problem, schedule) and _is_crowded(members)):
                # The quick answer ignores the deadline, so it must not get a mere share of a core.
                if transport.rank == 0:
                    batches.append(pool.start([tasks.pop(0)]))
                    while journal.best is None and not pool.wait(batches[0], TRANSFER_POLL_SECONDS):
                        pass
                transport.all_gather(None)
            batches.append(pool.start(tasks))
            _supervise(pool, batches, exchange, journal, log, watch)
        except BaseException:
            journal.stop.request()
            raise
        finally:
            if log is not None:
                with journal.catching():
                    log.close()
    return len(homes)


def _is_crowded(members: list[Member]) -> bool:
    """Whether the machine of rank 0 has more threads than cores."""
    neighbours = [member for member in members if member.host == members[0].host]
    cores = {core for member in neighbours for core in member.cores}
    return sum(sum(member.teams) for member in neighbours) > usable_cores(cores)


def _supervise(
    pool: ThreadPool,
    batches: list[Batch],
    exchange: Exchange | None,
    journal: Journal,
    log: Log | None,
    watch: Callable[[], None],
) -> None:
    over = finished = False
    while not over:
        pause = exchange.pause if exchange else tuning.POLL_SECONDS
        if finished:
            time.sleep(pause)
        finished = all(pool.wait(batch, pause) for batch in batches)
        for batch in batches:
            if batch.error is not None:
                journal.fail(batch.error)
        over = exchange.step(finished) if exchange else finished
        with journal.catching():
            watch()
        if log is not None:
            rows, until = journal.take_rows()
            log.add(0, rows, math.inf if over else until)
            with journal.catching():
                log.flush()
