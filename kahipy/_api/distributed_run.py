"""Running a job on all its ranks, up to the same verified result on each."""

from fractions import Fraction
from typing import NamedTuple

from kahipy._api.checkpoint import Checkpoint
from kahipy._api.distributed_job import Job
from kahipy._api.result import SeparatorResult
from kahipy._api.verify import warn_of_surprises
from kahipy._errors import ArgumentError
from kahipy._evolution.island import is_unbeatable
from kahipy._evolution.journal import Journal, Row, Tally
from kahipy._evolution.run import run_islands
from kahipy._graph.units import WHOLE
from kahipy._mpi.transport import Transport
from kahipy._search import Problem, new_search
from kahipy._search.presets import preset_named
from kahipy._search.problem import Answer


class Outcome(NamedTuple):
    verified: SeparatorResult
    min_block_size: Fraction
    interrupted: bool
    islands: int
    tally: Tally  # of all islands

    def result(self) -> SeparatorResult:
        warn_of_surprises(self.verified, self.min_block_size)
        return self.verified


class CostJournal(Journal):
    """Hands the log its rows in the user's units."""

    unit = WHOLE

    def take_rows(self) -> tuple[list[Row], float]:
        rows, until = super().take_rows()
        return [row._replace(separator_weight=self.unit.amount(row.separator_weight)) for row in rows], until


def run_job(job: Job, transport: Transport, journal: CostJournal) -> Outcome:
    """Collective. A failure on any rank is raised on all, once rank 0 has saved the best separator so far."""
    with journal.catching():
        fingerprint = job.fingerprint()
    transport.settle(journal.failure)
    transport.settle(_disagreement(transport.all_gather(fingerprint)))

    journal.start_clock(job.schedule.time_limit)
    journal.unit = job.terms.cost_unit
    settings = job.settings
    with journal.catching():
        problem = settings.problem(job.graph, job.terms, job.start, journal.stop)
        preset = preset_named(settings.preconfiguration)
    transport.settle(journal.failure)

    watcher = Watcher(job, problem, journal)
    islands = run_islands(
        problem,
        job.schedule,
        lambda seed, team: new_search(problem, preset, seed, journal.stop, settings.algorithm, team),
        settings.threads,
        transport,
        journal,
        job.log,
        watcher.look,
    )
    seconds = journal.seconds()
    with journal.catching():
        watcher.finish()
    transport.settle(journal.failure)

    ending = (journal.best, seconds, journal.stop.requested)
    best, seconds, stopped = transport.broadcast(ending if transport.rank == 0 else None)
    if best is None or (stopped and not problem.is_feasible(best.cost)):
        transport.settle(KeyboardInterrupt())
    assert best is not None
    with journal.catching():
        result = _verified(job, best, seconds)
    transport.settle(journal.failure)
    tally = Tally()
    for part in transport.all_gather(journal.tally):
        tally.add(part)
    interrupted = stopped and not is_unbeatable(best, problem)
    return Outcome(result, settings.min_block_size, interrupted, islands, tally)


class Watcher:
    """Passes each better feasible answer on to the job's progress callback and output file, if any."""

    def __init__(self, job: Job, problem: Problem, journal: Journal) -> None:
        self._journal = journal
        self._problem = problem
        self._unit = job.terms.cost_unit
        self._progress = job.progress
        self._announced: Answer | None = None
        self._checkpoint: Checkpoint[Answer] | None = None
        if (path := job.output) is not None:
            self._checkpoint = Checkpoint(
                path, lambda best: _verified(job, best, 0.0).write(path, job.output_format)
            )

    def look(self) -> None:
        journal, best = self._journal, self._feasible_best()
        if best is None:
            return
        if self._checkpoint is not None:
            # A signal is often followed by a kill, which will not wait for the islands to wind down.
            self._checkpoint.update(best, urgent=journal.stop.requested)
        if self._progress is not None and best is not self._announced and journal.failure is None:
            self._announced = best
            self._progress(journal.seconds(), self._unit.amount(best.weight))

    def finish(self) -> None:
        if self._checkpoint is not None and (best := self._feasible_best()) is not None:
            self._checkpoint.finish(best)

    def _feasible_best(self) -> Answer | None:
        best = self._journal.best
        return best if best is not None and self._problem.is_feasible(best.cost) else None


def _disagreement(fingerprints: list[dict[str, object]]) -> ArgumentError | None:
    for rank, fingerprint in enumerate(fingerprints):
        for name, value in fingerprint.items():
            if value != fingerprints[0][name]:
                return ArgumentError(f"ranks 0 and {rank} differ in their {name}; all must pass the same.")
    return None


def _verified(job: Job, answer: Answer, seconds: float) -> SeparatorResult:
    return job.settings.verified(job.graph, job.terms, answer.labels, seconds)
