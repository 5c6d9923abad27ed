"""`node_separator`, and the steps of it that the program of that name shares."""

import math
import os
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from fractions import Fraction
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from kahipy._adapters.objects import as_graph
from kahipy._api import options
from kahipy._api.checkpoint import Checkpoint
from kahipy._api.progress import Progress, Relay, checked_progress
from kahipy._api.result import SeparatorResult, check_output_format
from kahipy._api.start import LabelSource, given_separator
from kahipy._api.verify import verified_result, warn_of_small_blocks
from kahipy._core.dtypes import Labels
from kahipy._core.stop import Stop, now
from kahipy._files.source import Path
from kahipy._formats.options import Columns, ReadOptions
from kahipy._graph import Graph
from kahipy._search import Problem, solve
from kahipy._search.presets import PRESET_NAMES, preset_named

ALGORITHMS = ("adv", "simple")
# A single run that is over by then writes its file once.
SHORT_RUN_SECONDS = 1.0


class Settings(NamedTuple):
    """The options of one search. `checked` turns what a caller gave into these types."""

    k: int
    imbalance: Fraction
    preconfiguration: str
    seed: int
    min_block_size: Fraction
    time_limit: float
    algorithm: str
    threads: int

    @classmethod
    def checked(cls, **given: Any) -> "Settings":
        return cls(
            options.checked_k(given["k"]),
            options.checked_imbalance(given["imbalance"]),
            options.checked_choice("preconfiguration", given["preconfiguration"], PRESET_NAMES),
            options.checked_integer("seed", given["seed"]),
            options.checked_min_block_size(given["min_block_size"]),
            options.checked_time_limit(given["time_limit"]),
            options.checked_choice("algorithm", given["algorithm"], ALGORITHMS),
            options.checked_threads(given["threads"]),
        )


def node_separator(
    graph: Any,
    k: int = 2,
    *,
    imbalance: float | Fraction = 0.20,
    preconfiguration: str = "strong",
    seed: int = 0,
    min_block_size: float | Fraction = 0,
    time_limit: float | None = 0,
    input_separator: LabelSource | None = None,
    algorithm: str = "adv",
    threads: int = 1,
    node_weight: str | Mapping[Any, int] | ArrayLike | None = None,
    format: str | None = None,
    repair: bool = False,
    columns: Columns = None,
    pattern: str | None = None,
    output_filename: str | os.PathLike[str] | None = None,
    output_format: str = "default",
    progress: Progress | None = None,
) -> SeparatorResult:
    """Find a light set of nodes whose removal leaves k blocks with no edge between them.

    The call prints nothing, releases the GIL, may run in several threads at once, and raises
    KeyboardInterrupt on Ctrl-C. Without a time limit, the seed and the thread count fix the result.

    Parameters
    ----------
    graph : Graph, path, scipy sparse matrix, networkx or igraph graph, data frame of edges, or meshio mesh
        Never modified. Directions and edge weights are ignored.
    k : int
        The number of blocks.
    imbalance : float or Fraction
        No block weighs more than floor((1 + imbalance) * ceil(W / k)), where W is the weight of all
        nodes. A fraction: 0.03 is 3 %.
    preconfiguration : str
        "fast", "eco" or "strong"; "paper" is the published algorithm alone.
    seed : int
        Seed of the random generator.
    min_block_size : float or Fraction
        The least weight of a block, as a fraction of ceil(W / k); 0 means non-empty.
    time_limit : float
        Keep improving for this many seconds; 0 or None means a single run.
    input_separator : path, SeparatorResult, sequence or mapping of labels, optional
        A separator to improve, after rebalancing it if need be.
    algorithm : str
        "adv", or "simple" for an edge partition turned into a separator, as a baseline.
    threads : int
        How many threads search.
    node_weight : str, mapping, pandas Series or sequence, optional
        The name of a networkx or igraph node attribute, or for any graph the weight of each node.
    format, repair, columns, pattern
        As in `read_graph`. `columns` also serves a data frame, and `pattern` a sparse matrix.
    output_filename : path, optional
        Also write the result here. A path that cannot be written is reported before the search. During a
        long search the file holds a recent best separator, and after an exception the best so far.
    output_format : str
        "default", "csv" or "epart", as in `SeparatorResult.write`.
    progress : callable, optional
        Called as `progress(seconds, weight)` for each better separator. An exception from it ends
        the search and reaches the caller.

    Returns
    -------
    SeparatorResult
        Verified to be a separator within the block limit.

    Raises
    ------
    ArgumentError
        An option makes no sense.
    InputError
        The graph or `input_separator` is malformed.

    Warns
    -----
    KahipyWarning
        Blocks are empty or under `min_block_size`, or `imbalance` looks like a percentage.

    Examples
    --------
    >>> import kahipy
    >>> path = kahipy.Graph.from_edges([(0, 1), (1, 2), (2, 3), (3, 4)])
    >>> kahipy.node_separator(path, k=3, imbalance=0).separator.tolist()
    [1, 3]
    """
    settings = Settings.checked(
        k=k,
        imbalance=imbalance,
        preconfiguration=preconfiguration,
        seed=seed,
        min_block_size=min_block_size,
        time_limit=time_limit,
        algorithm=algorithm,
        threads=threads,
    )
    progress = checked_progress(progress)
    if output_filename is not None:
        options.check_output(output_filename, graph)
    check_output_format(output_format)
    graph = as_graph(graph, ReadOptions.checked(format, repair, columns, pattern), node_weight)
    check_output_format(output_format, graph)
    start = starting_labels(graph, settings.k, input_separator)
    return separate(graph, start, settings, Stop(), progress, output_filename, output_format)


def starting_labels(graph: Graph, k: int, source: LabelSource | None) -> Labels | None:
    """The checks that need the graph, and the separator to start from if the caller gave one."""
    options.checked_k(k, graph)
    return None if source is None else given_separator(source, graph, k)


def separate(
    graph: Graph,
    start: Labels | None,
    settings: Settings,
    stop: Stop,
    progress: Progress | None,
    output: Path | None = None,
    output_format: str = "default",
) -> SeparatorResult:
    """Search, verify and write. After a requested stop: the best so far, or else KeyboardInterrupt."""
    started = now()
    stop.deadline = started + settings.time_limit
    relay = None if progress is None else Relay(progress, stop, started)
    problem = Problem(graph, settings.k, settings.imbalance, settings.min_block_size, start)

    def verified(labels: Labels, seconds: float = 0.0) -> SeparatorResult:
        return verified_result(graph, labels, settings.k, problem.block_limit, seconds)

    checkpoint: Checkpoint[Callable[[], Labels]] | None = None
    if output is not None:
        delay = SHORT_RUN_SECONDS if math.isinf(settings.time_limit) else 0.0
        checkpoint = Checkpoint(output, lambda best: verified(best()).write(output, output_format), delay)
    with nullcontext() if checkpoint is None else checkpoint.rescuing(graph.n):
        labels = solve(
            problem,
            preset_named(settings.preconfiguration),
            settings.seed,
            stop,
            algorithm=settings.algorithm,
            threads=settings.threads,
            on_improvement=relay,
            on_best=None if checkpoint is None else checkpoint.update,
        )
        seconds = now() - started
        stop.raise_pending()
        if relay is not None:
            relay.raise_pending()
        if labels is None:
            raise KeyboardInterrupt
        result = verified(labels, seconds)
    if output is not None:
        result.write(output, output_format)
    warn_of_small_blocks(result, problem.block_minimum)
    return result
