"""`distributed_separator`: the evolutionary search, over threads and MPI ranks."""

import os
from fractions import Fraction
from typing import Any, Literal

from kahipy._api.constraints import Amounts, Demands, FixedNodes, ProtectedNodes, Shares
from kahipy._api.options import Default
from kahipy._api.progress import Progress, checked_progress
from kahipy._api.result import SeparatorResult
from kahipy._api.separator import posed
from kahipy._api.start import LabelSource
from kahipy._core.stop import Stop
from kahipy._formats.options import Columns, ReadOptions

IMBALANCE = Default(0.03)


def distributed_separator(
    graph: Any,
    k: int | Literal["auto"],
    *,
    time_limit: float | None = 0,
    threads: int | None = None,
    comm: Any = None,
    imbalance: float | Fraction = IMBALANCE,
    preconfiguration: str = "strong",
    seed: int = 0,
    min_block_size: float | Fraction = 0,
    generations: int | None = None,
    algorithm: str = "advevo",
    mh_enable_quickstart: bool = False,
    input_separator: LabelSource | None = None,
    input_partition: LabelSource | None = None,
    connected: bool = False,
    fixed_nodes: FixedNodes = None,
    protected_nodes: ProtectedNodes = None,
    node_costs: Amounts = None,
    node_weight: Amounts = None,
    block_shares: Shares = None,
    block_limit: float | Fraction | None = None,
    even_blocks: bool = False,
    allow_empty_blocks: bool = False,
    format: str | None = None,
    repair: bool = False,
    columns: Columns = None,
    pattern: str | None = None,
    dense_limit: int | None = None,
    output_filename: str | os.PathLike[str] | None = None,
    output_format: str = "default",
    log: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> SeparatorResult:
    """Evolve separators on islands, the threads of each rank, and return the best.

    With `comm` the call is collective: every rank passes the same graph and options, and gets the same
    result. An exception on one rank, KeyboardInterrupt included, ends the call with an exception on all.
    Options not listed here are those of `node_separator`, but `imbalance` defaults to 0.03.

    Parameters
    ----------
    time_limit : float
        Seconds of search. With neither this nor `generations`, each island makes one separator.
    threads : int, optional
        Islands in this process; on a large graph several threads share one. By default the usable cores;
        1 under an MPI launcher.
    comm : mpi4py.MPI.Intracomm, optional
        The ranks that take part. Without it, MPI is not loaded and this process works alone.
    generations : int, optional
        End after this many offspring per island. With one island and no time limit, the seed then fixes
        the result.
    algorithm : str
        "advevo", or a baseline: "advreps" repeats independent runs, and "simpleevo" and "simplereps" do
        the same two things with edge partitions.
    mh_enable_quickstart : bool
        With "paper", "fast" or "simpleevo", islands share their first individuals, so each has fewer to make.
    input_partition : path, sequence or mapping of labels, optional
        An edge partition to start from, in place of `input_separator`.
    output_filename : path, optional
        Rank 0 keeps a recent best separator in this file, and the result at the end.
    log : path, optional
        Rank 0 writes a CSV row here for each individual of each island.
    progress : callable, optional
        Called on rank 0, in the calling thread, as `progress(seconds, cost)` when the best improves.

    Returns
    -------
    SeparatorResult
        Verified to be a separator within the block limits that keeps all constraints.

    Raises
    ------
    ArgumentError
        An option makes no sense, or the ranks differ in their graph or problem.
    InputError
        The graph or the starting labels are malformed.
    InfeasibleError
        The constraints contradict each other, or no separator was found that keeps them.
    KahipyError
        An island or another rank has failed.

    Examples
    --------
    >>> import kahipy
    >>> path = kahipy.Graph.from_edges([(0, 1), (1, 2), (2, 3), (3, 4)])
    >>> kahipy.distributed_separator(path, 3, generations=20, threads=1).separator.tolist()
    [1, 3]
    """
    from kahipy._api.distributed_job import Job, check_files, checked_search, starting_separator
    from kahipy._api.distributed_run import CostJournal, run_job
    from kahipy._evolution.signals import deferred_signals
    from kahipy._mpi.launcher import transport_over

    transport = transport_over(comm)
    journal = CostJournal(Stop())
    with journal.catching():
        settings, schedule = checked_search(
            transport.ranks,
            k=k,
            imbalance=imbalance,
            preconfiguration=preconfiguration,
            seed=seed,
            min_block_size=min_block_size,
            time_limit=time_limit,
            generations=generations,
            algorithm=algorithm,
            mh_enable_quickstart=mh_enable_quickstart,
            threads=threads,
        )
        if transport.rank != 0:
            output_filename = log = progress = None
        progress = checked_progress(progress)
        demands = Demands(
            connected,
            fixed_nodes,
            protected_nodes,
            node_costs,
            node_weight,
            block_shares,
            block_limit,
            even_blocks,
            allow_empty_blocks,
        )
        demands = settings.checked_demands(demands)
        check_files(output_filename, log, graph, demands.files(graph), input_separator, input_partition)
        reading = ReadOptions.checked(format, repair, columns, pattern, dense_limit)
        graph, terms = posed(graph, reading, demands, settings, output_format)
        start = starting_separator(graph, settings.k, input_separator, input_partition, terms)
    with deferred_signals(journal), transport:
        transport.settle(journal.failure)
        job = Job(settings, schedule, graph, terms, start, output_filename, log, progress, output_format)
        outcome = run_job(job, transport, journal)
    if journal.failure is not None:  # a signal that came after the ranks had settled
        raise journal.failure
    return outcome.result()
