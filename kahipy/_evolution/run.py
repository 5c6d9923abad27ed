"""One process's part in a run: start its islands, and look after them from the main thread."""

from __future__ import annotations

import math
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from kahipy._evolution import tuning
from kahipy._evolution.cores import allowed_cores, usable_cores
from kahipy._evolution.crew import Crew
from kahipy._evolution.island import Island, SearchFactory, needs_quick_answer
from kahipy._evolution.journal import Journal
from kahipy._evolution.log import Log
from kahipy._evolution.mailboxes import Mailboxes
from kahipy._evolution.plan import Plan, largest_population
from kahipy._evolution.transport import Courier, Transport
from kahipy._io.source import Path

if TYPE_CHECKING:
    from kahipy._multilevel import Problem


class Member(NamedTuple):
    """What a rank tells the others about itself."""

    threads: int
    has_log: bool
    host: str
    cores: set[int]


def run_islands(
    problem: Problem,
    plan: Plan,
    new_search: SearchFactory,
    threads: int,
    transport: Transport,
    journal: Journal,
    log_path: Path | None,
    watch: Callable[[], None],
) -> int:
    """Collective: run `threads` islands here until those of all ranks have finished, and return their number.

    The journal of rank 0 then holds the best answer. Each rank's holds its own failure, if it had one.
    Only rank 0 has a `log_path`. `watch` is called every few hundredths of a second, and at the end.
    """
    members = transport.all_gather(
        Member(threads, log_path is not None, os.uname().nodename, allowed_cores())
    )
    homes = [rank for rank, member in enumerate(members) for _ in range(member.threads)]
    numbers = [number for number, home in enumerate(homes) if home == transport.rank]
    journal.keeps_rows = members[0].has_log
    mailboxes = Mailboxes(len(homes), largest_population(problem.genome_length))
    crew = Crew(journal, lambda number: Island(number, problem, plan, new_search, mailboxes, journal))
    log = None
    if log_path is not None:
        with journal.catching():
            log = Log(log_path, transport.ranks)
    try:
        if transport.broadcast(needs_quick_answer(problem, plan) and _is_crowded(members)):
            # The quick answer ignores the deadline, so it must not get a mere share of a core.
            if transport.rank == 0:
                crew.start([numbers.pop(0)])
                while journal.best is None and not crew.wait(tuning.TRANSFER_POLL_SECONDS):
                    pass
            transport.all_gather(None)
        crew.start(numbers)
        _supervise(crew, transport.courier(homes, mailboxes, journal, log), journal, log, watch)
    except BaseException:
        journal.stop.request()
        raise
    finally:
        if log is not None:
            with journal.catching():
                log.close()
    return len(homes)


def _is_crowded(members: list[Member]) -> bool:
    """Whether the machine of rank 0 has more islands than cores."""
    neighbours = [member for member in members if member.host == members[0].host]
    cores = {core for member in neighbours for core in member.cores}
    return sum(member.threads for member in neighbours) > usable_cores(cores)


def _supervise(
    crew: Crew, courier: Courier, journal: Journal, log: Log | None, watch: Callable[[], None]
) -> None:
    over = False
    while not over:
        over = courier.exchange(finished=crew.wait(courier.pause))
        with journal.catching():
            watch()
        if log is not None:
            rows, until = journal.take_rows()
            log.add(0, rows, math.inf if over else until)
            with journal.catching():
                log.flush()
