"""Running a job on all its ranks, up to the same verified result on each."""

from typing import NamedTuple

from kahipy._api.checkpoint import Checkpoint
from kahipy._api.distributed_job import Job
from kahipy._api.result import SeparatorResult
from kahipy._api.verify import verified_result, warn_of_small_blocks
from kahipy._errors import ArgumentError
from kahipy._evolution.island import is_unbeatable
from kahipy._evolution.journal import Answer, Journal, Tally
from kahipy._evolution.run import run_islands
from kahipy._mpi.transport import Transport
from kahipy._search import Problem, new_search
from kahipy._search.presets import preset_named


class Outcome(NamedTuple):
    problem: Problem
    best: Answer
    seconds: float
    interrupted: bool
    islands: int
    tally: Tally  # of all islands

    def result(self) -> SeparatorResult:
        result = _verified(self.problem, self.best, self.seconds)
        warn_of_small_blocks(result, self.problem.block_minimum)
        return result


def run_job(job: Job, transport: Transport, journal: Journal) -> Outcome:
    """Collective. A failure on any rank is raised on all, once rank 0 has saved the best separator so far."""
    with journal.catching():
        fingerprint = job.fingerprint()
    transport.settle(journal.failure)
    transport.settle(_disagreement(transport.all_gather(fingerprint)))

    journal.start_clock(job.schedule.time_limit)
    settings = job.settings
    with journal.catching():
        problem = Problem(job.graph, settings.k, settings.imbalance, settings.min_block_size, job.start)
        preset = preset_named(settings.preconfiguration)
    transport.settle(journal.failure)

    watcher = Watcher(job, problem, journal)
    islands = run_islands(
        problem,
        job.schedule,
        lambda seed: new_search(problem, preset, seed, journal.stop, job.schedule.algorithm.search),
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
    if best is None:
        transport.settle(KeyboardInterrupt())
    assert best is not None
    tally = Tally()
    for part in transport.all_gather(journal.tally):
        tally.add(part)
    return Outcome(problem, best, seconds, stopped and not is_unbeatable(best, problem), islands, tally)


class Watcher:
    """Passes each better answer on to the progress callback and the output file, where the job has them."""

    def __init__(self, job: Job, problem: Problem, journal: Journal) -> None:
        self._journal = journal
        self._progress = job.progress
        self._announced: Answer | None = None
        self._checkpoint: Checkpoint[Answer] | None = None
        if (path := job.output) is not None:
            self._checkpoint = Checkpoint(
                path, lambda best: _verified(problem, best, 0.0).write(path, job.output_format)
            )

    def look(self) -> None:
        journal, best = self._journal, self._journal.best
        if best is None:
            return
        if self._checkpoint is not None:
            # A signal is often followed by a kill, which will not wait for the islands to wind down.
            self._checkpoint.update(best, urgent=journal.stop.requested)
        if self._progress is not None and best is not self._announced and journal.failure is None:
            self._announced = best
            self._progress(journal.seconds(), best.weight)

    def finish(self) -> None:
        if self._checkpoint is not None and self._journal.best is not None:
            self._checkpoint.finish(self._journal.best)


def _disagreement(fingerprints: list[dict[str, object]]) -> ArgumentError | None:
    for rank, fingerprint in enumerate(fingerprints):
        for name, value in fingerprint.items():
            if value != fingerprints[0][name]:
                return ArgumentError(f"ranks 0 and {rank} differ in their {name}; all must pass the same.")
    return None


def _verified(problem: Problem, answer: Answer, seconds: float) -> SeparatorResult:
    return verified_result(problem.graph, answer.labels, problem.k, problem.block_limit, seconds)
