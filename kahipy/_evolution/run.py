"""One process's part in a run: start its islands, and look after them from the main thread."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from kahipy._evolution.crew import Crew
from kahipy._evolution.island import Island, SearchFactory
from kahipy._evolution.journal import Journal
from kahipy._evolution.log import Log
from kahipy._evolution.mailboxes import Mailboxes
from kahipy._evolution.plan import Plan, largest_population
from kahipy._evolution.transport import Transport
from kahipy._io.source import Path

if TYPE_CHECKING:
    from kahipy._multilevel import Problem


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
    offers = transport.all_gather((threads, log_path is not None))
    homes = [rank for rank, (count, _) in enumerate(offers) for _ in range(count)]
    journal.keeps_rows = offers[0][1]
    log = None
    if log_path is not None:
        with journal.catching():
            log = Log(log_path, transport.ranks)
    mailboxes = Mailboxes(len(homes), largest_population(problem.genome_length))
    courier = transport.courier(homes, mailboxes, journal, log)

    crew = Crew(journal)
    with journal.catching():
        crew.start(
            (number for number, home in enumerate(homes) if home == transport.rank),
            lambda number: Island(number, problem, plan, new_search, mailboxes, journal),
        )
    over = False
    try:
        while not over:
            over = courier.exchange(finished=crew.wait(courier.pause))
            with journal.catching():
                watch()
            if log is not None:
                rows, until = journal.take_rows()
                log.add(0, rows, math.inf if over else until)
                with journal.catching():
                    log.flush()
    except BaseException:
        journal.stop.request()
        raise
    finally:
        if log is not None:
            with journal.catching():
                log.close()
    return len(homes)
