"""The messages of a running MPI job: migrants between islands, reports to rank 0, and its orders."""

import enum
import math
import time
from typing import TYPE_CHECKING, NamedTuple

from kahipy._core.stop import now
from kahipy._evolution import tuning
from kahipy._evolution.journal import Journal, Row, Tally
from kahipy._evolution.log import Log
from kahipy._evolution.mailboxes import Mailboxes, Migrant
from kahipy._mpi.packing import pack, unpack
from kahipy._mpi.transport import TRANSFER_POLL_SECONDS
from kahipy._search.problem import Answer

if TYPE_CHECKING:
    from kahipy._mpi.wire import Wire

ROOT = 0


class Parcel(NamedTuple):
    island: int
    migrants: list[Migrant]  # with packed genomes


class Report(NamedTuple):
    best: Answer | None  # if it is new; with packed labels
    rows: list[Row]
    rows_until: float
    halting: bool
    finished: bool


class Order(enum.Enum):
    HALT = enum.auto()  # a signal, a failure or weight 0 on some rank
    CLOSE = enum.auto()  # all islands have finished: send nothing more


class Exchange:
    """Runs on the main thread, so that mail, reports and orders move even during an hour-long operator.

    A rank gets a new message only when it has taken the last. Mail for a slow rank therefore waits in its
    bounded mailbox, and memory stays flat.
    """

    def __init__(
        self,
        wire: "Wire",
        rank: int,
        homes: list[int],
        mailboxes: Mailboxes,
        journal: Journal,
        log: Log | None,
    ) -> None:
        self._wire = wire
        self._rank = rank
        self._homes = homes
        self._mailboxes = mailboxes
        self._journal = journal
        self._log = log
        self._followers = sorted(set(homes) - {ROOT})
        self._running = set(self._followers)
        self._finished = False
        self._halt_sent = False
        self._closing = False
        self._reported_best: Answer | None = None
        self._reported_state = (False, False)
        self._next_report = 0.0

    @property
    def pause(self) -> float:
        return TRANSFER_POLL_SECONDS if self._wire.is_active or self._closing else tuning.POLL_SECONDS

    def step(self, finished: bool) -> bool:
        """Given whether the islands of this process have finished, return whether the run is over."""
        # What this thread takes from the islands is processor time: it holds none of them up.
        started, sent = time.thread_time(), self._wire.bytes_sent
        self._finished = finished
        for sender, message in self._wire.poll():
            self._take(sender, message)
        if self._closing:
            return self._wire.drained()
        if not finished:
            self._send_mail()
        if self._rank == ROOT:
            self._give_orders()
        else:
            self._report()
        if not finished:
            seconds, sent = time.thread_time() - started, self._wire.bytes_sent - sent
            self._journal.count(Tally(communication_seconds=seconds, bytes_sent=sent))
        return False

    def _take(self, sender: int, message: object) -> None:
        if isinstance(message, Parcel):
            for migrant in message.migrants:
                self._mailboxes.send(message.island, migrant._replace(genome=unpack(migrant.genome)))
        elif isinstance(message, Report):
            self._take_report(sender, message)
        elif message is Order.HALT:
            self._journal.stop.request()
        elif message is Order.CLOSE:
            self._closing = True

    def _take_report(self, sender: int, report: Report) -> None:
        if report.best is not None:
            self._journal.offer(report.best._replace(labels=unpack(report.best.labels)))
        if self._log is not None:
            self._log.add(sender, report.rows, report.rows_until)
        if report.halting:
            self._journal.stop.request()
        if report.finished:
            self._running.discard(sender)

    def _send_mail(self) -> None:
        unavailable = self._wire.busy_ranks() | {self._rank}
        for island in self._mailboxes.addressees():
            if self._homes[island] not in unavailable:
                mail = [each._replace(genome=pack(each.genome)) for each in self._mailboxes.receive(island)]
                self._wire.send(self._homes[island], Parcel(island, mail))

    def _give_orders(self) -> None:
        if self._finished and not self._running:
            self._closing = True
            for rank in self._followers:
                self._wire.send(rank, Order.CLOSE)
        elif self._journal.stop.requested and not self._halt_sent:
            self._halt_sent = True
            for rank in self._running:
                self._wire.send(rank, Order.HALT)

    def _report(self) -> None:
        """At once when this rank halts or finishes; otherwise at intervals, if there is something to tell."""
        journal = self._journal
        state = (journal.stop.requested, self._finished)
        best = journal.best
        news = None if best is self._reported_best else best
        has_content = news is not None or (journal.keeps_rows and not self._finished)
        is_due = has_content and now() >= self._next_report and ROOT not in self._wire.busy_ranks()
        if is_due or state != self._reported_state:
            rows, until = journal.take_rows()
            packed = news and news._replace(labels=pack(news.labels))
            self._wire.send(ROOT, Report(packed, rows, math.inf if self._finished else until, *state))
            self._reported_best, self._reported_state = best, state
            self._next_report = now() + tuning.REPORT_SECONDS
