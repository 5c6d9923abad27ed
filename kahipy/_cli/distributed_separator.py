"""The distributed_separator program."""

import os
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from typing import Any

import click

from kahipy._api.constraints import Demands
from kahipy._api.distributed_job import Job, check_files, checked_search, starting_separator
from kahipy._api.distributed_run import CostJournal, Outcome, run_job
from kahipy._api.options import BlockCount
from kahipy._api.progress import Progress
from kahipy._api.separator import posed
from kahipy._cli import options, summary
from kahipy._cli.common import on_terminal, say, stop_on_signals
from kahipy._cli.launched import LaunchedProgram
from kahipy._cli.progress import ProgressLine
from kahipy._core.stop import Stop, now
from kahipy._evolution.schedule import ALGORITHMS
from kahipy._formats.options import ReadOptions
from kahipy._graph import Graph
from kahipy._mpi.transport import Transport
from kahipy._warn import warn

SINGLE_RUN_HINT = (
    "note: each island makes one separator; evolution needs --time_limit=SECONDS or --generations=N"
)


@click.command("distributed_separator", cls=LaunchedProgram)
@options.k()
@options.imbalance(default=3)
@options.time_limit
@click.option("--generations", type=int, help="End after this many offspring per island.")
@click.option("--threads", type=int, help="Islands per process.  [default: the usable cores; 1 under mpirun]")
@click.option("--no_mpi", is_flag=True, help="Work alone, even where a launcher seems to have started this.")
@options.preconfiguration
@options.seed
@options.output_filename
@options.output_format
@options.min_block_size
@options.input_separator
@click.option("--input_partition", metavar="PATH", help="Start from this edge partition.")
@click.option(
    "--algorithm",
    type=click.Choice(list(ALGORITHMS)),
    default="advevo",
    show_default=True,
    help="The others are baselines: reps repeats independent runs, and simple works on edge partitions.",
)
@click.option("--mh_enable_quickstart", is_flag=True, help="Let islands share their first individuals.")
@click.option("--log", metavar="PATH", help="Write a CSV row for each individual of each island.")
@click.option("--mh_print_log", is_flag=True, help="The same, to log_<FILE>_k<k>_seed<seed>.csv.")
@options.constraints
@options.graph_file
@options.quiet
@options.as_json
@click.pass_obj
def main(
    transport: Transport,
    /,
    file: str,
    reading: ReadOptions,
    demands: Demands,
    input_separator: str | None,
    input_partition: str | None,
    output_filename: str | None,
    output_format: str,
    log: str | None,
    mh_print_log: bool,
    no_mpi: bool,
    quiet: bool,
    as_json: bool,
    **search_options: Any,
) -> None:
    """Evolve a small set of nodes whose removal splits the graph in FILE into k balanced blocks.

    Run it as it is to use the cores of this machine, or under mpirun or srun to use many machines.
    The output file always holds a recent best separator, and --input_separator resumes from it.
    SIGINT, SIGTERM and SIGHUP end the search early with the best so far.
    """
    is_root = transport.rank == 0
    journal = CostJournal(Stop())
    job = None
    with journal.catching():
        settings, schedule = checked_search(transport.ranks, no_mpi, **search_options)
        demands = settings.checked_demands(demands)
        path = options.output_path(output_filename, settings.k)
        if is_root:
            if log is None and mh_print_log:
                log = _default_log(file, settings.k, settings.seed)
            check_files(path, log, file, demands.files(file), input_separator, input_partition)
            prints_summary = options.prints_summary(path, quiet, as_json)
            started = now()
            graph, terms = posed(file, reading, demands, settings, output_format, in_program=True)
            start = starting_separator(graph, settings.k, input_separator, input_partition, terms)
            job = Job(settings, schedule, graph, terms, start, path, log, output_format=output_format)
            io_seconds = now() - started

    with stop_on_signals(journal.stop):
        with transport:
            transport.settle(journal.failure)
            if job is not None and prints_summary:
                with journal.catching():
                    _print_opening(job, io_seconds)
            # One read serves all: the file may be a pipe, or on a disk that only rank 0 sees.
            shared = None if job is None else (job.graph._arrays, job.terms, job.start)
            arrays, terms, start = transport.broadcast(shared)
            job = job or Job(settings, schedule, Graph(arrays), terms, start)
            with _progress(quiet or not is_root, as_json, schedule.time_limit, terms.measure) as progress:
                outcome = run_job(replace(job, progress=progress), transport, journal)
        if is_root:
            _print_closing(outcome, path, settings.seed, prints_summary, as_json)


def _default_log(file: str, k: BlockCount, seed: int) -> str:
    return f"log_{'stdin' if file == '-' else os.path.basename(file)}_k{k}_seed{seed}.csv"


def _progress(
    quiet: bool, as_json: bool, time_limit: float, measure: str
) -> AbstractContextManager[Progress | None]:
    if not quiet and on_terminal():
        return ProgressLine(time_limit, measure)
    return nullcontext(None if quiet or as_json else partial(_print_improvement, measure))


def _print_improvement(measure: str, seconds: float, cost: float) -> None:
    say(f"{seconds:9.2f} s  best {measure} {cost}", err=True)


def _print_opening(job: Job, io_seconds: float) -> None:
    summary.print_lines(summary.opening_lines(job.graph, io_seconds, job.settings.imbalance, job.terms))
    if job.schedule.is_single_run:
        say(SINGLE_RUN_HINT, err=True)


def _print_closing(outcome: Outcome, path: str, seed: int, prints_summary: bool, as_json: bool) -> None:
    result, tally = outcome.result(), outcome.tally
    if outcome.interrupted:
        warn("interrupted: this is the best separator so far.")
    if as_json:
        extra = {"seed": seed, "interrupted": outcome.interrupted, "islands": outcome.islands}
        say(summary.json_line(result, path, **extra, **vars(tally)))
    if prints_summary:
        work = f"islands {outcome.islands}, individuals {tally.individuals}, offspring {tally.offspring}"
        gains = [
            f"{name} improved {tally.improvements[name]} of {tries}"
            for name, tries in sorted(tally.tries.items())
        ]
        summary.print_lines([*summary.closing_lines(result, path), *filter(None, [", ".join(gains)]), work])
