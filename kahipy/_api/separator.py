"""`node_separator`, and the steps of it that the program of that name shares."""

import math
import os
from collections.abc import Callable
from contextlib import nullcontext
from fractions import Fraction
from functools import partial
from typing import Any, Literal, NamedTuple

from kahipy._api import options
from kahipy._api.checkpoint import Checkpoint
from kahipy._api.constraints import Amounts, Demands, FixedNodes, ProtectedNodes, Shares
from kahipy._api.options import AUTO, BlockCount, Default
from kahipy._api.progress import Progress, Relay, checked_progress
from kahipy._api.result import SeparatorResult, check_output_format
from kahipy._api.start import LabelSource, given_separator
from kahipy._api.verify import verified_result, warn_of_prospects, warn_of_surprises
from kahipy._core.dtypes import Labels
from kahipy._core.stop import Stop, now
from kahipy._errors import ArgumentError, InfeasibleError
from kahipy._evaluation.breaches import component_labels
from kahipy._evaluation.contradictions import refuse_contradictions
from kahipy._evaluation.terms import Terms
from kahipy._evolution.alone import evolve
from kahipy._files.source import Path
from kahipy._formats.options import Columns, ReadOptions
from kahipy._graph import Graph
from kahipy._search import Problem, solve
from kahipy._search.gauge import Gauge
from kahipy._search.posing import new_problem
from kahipy._search.presets import PRESET_NAMES, preset_named

ALGORITHMS = ("adv", "simple")
# A single run that is over by then writes its file once.
SHORT_RUN_SECONDS = 1.0
IMBALANCE = Default(0.2)


class Settings(NamedTuple):
    """The options of one search. `checked` turns what a caller gave into these types."""

    k: BlockCount
    imbalance: Fraction
    preconfiguration: str
    seed: int
    min_block_size: Fraction
    time_limit: float
    algorithm: str
    threads: int
    has_imbalance: bool  # the caller has named it

    @classmethod
    def checked(cls, **given: Any) -> "Settings":
        return cls(
            options.checked_k_or_auto(given["k"]),
            options.checked_imbalance(given["imbalance"]),
            options.checked_choice("preconfiguration", given["preconfiguration"], PRESET_NAMES),
            options.checked_integer("seed", given["seed"]),
            options.checked_min_block_size(given["min_block_size"]),
            options.checked_time_limit(given["time_limit"]),
            options.checked_choice("algorithm", given["algorithm"], ALGORITHMS),
            options.checked_threads(given["threads"]),
            not isinstance(given["imbalance"], Default),
        )

    @property
    def labelled_blocks(self) -> int:
        """In the labels that a search takes and gives. For any number of blocks, they share one label."""
        return 1 if self.k == AUTO else self.k

    def checked_demands(self, demands: Demands) -> Demands:
        demands = demands.checked(self.k, self.has_imbalance, self.min_block_size)
        if self.k == AUTO and demands.block_limit is None:
            raise ArgumentError("k=auto needs block_limit, the most that a component may weigh.")
        if self.k == AUTO and self.algorithm == "simple":
            raise ArgumentError(
                "k=auto contradicts the simple algorithms: an edge partition needs a number k."
            )
        return demands

    def problem(self, graph: Graph, terms: Terms, start: Labels | None, stop: Stop) -> Problem:
        k = self.labelled_blocks
        return new_problem(graph, k, self.imbalance, self.min_block_size, start, terms.constraints, stop)

    def verified(self, graph: Graph, terms: Terms, labels: Labels, seconds: float = 0.0) -> SeparatorResult:
        """The result for a search's labels."""
        labels, k = component_labels(graph, labels == 1) if self.k == AUTO else (labels, self.k)
        limits = terms.limits(graph, k, self.imbalance, int(graph._arrays.node_weights[labels == k].sum()))
        return verified_result(graph, labels, k, limits, seconds, terms, self.threads)


def node_separator(
    graph: Any,
    k: int | Literal["auto"] = 2,
    *,
    imbalance: float | Fraction = IMBALANCE,
    preconfiguration: str = "strong",
    seed: int = 0,
    min_block_size: float | Fraction = 0,
    time_limit: float | None = 0,
    input_separator: LabelSource | None = None,
    algorithm: str = "adv",
    threads: int = 1,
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
    progress: Progress | None = None,
) -> SeparatorResult:
    """Find a light set of nodes whose removal leaves k blocks with no edge between them.

    The call prints nothing, releases the GIL, may run in several threads at once, and raises
    KeyboardInterrupt on Ctrl-C. Without a time limit, the seed fixes the result on any threads.

    Parameters
    ----------
    graph : Graph, path, scipy sparse matrix, networkx or igraph graph, data frame of edges, or meshio mesh
        Never modified. Directions and edge weights are ignored.
    k : int or "auto"
        The number of blocks. With "auto" and a `block_limit`, every component that is left is a block.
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
    connected : bool
        Every block is connected.
    fixed_nodes : mapping, pandas Series or path, optional
        Nodes, by name or else by id from 0, and the label that each must get; k is the separator.
    protected_nodes : iterable or path, optional
        Nodes that stay out of the separator.
    node_costs : str, mapping, pandas Series, sequence or path, optional
        What each node costs in the separator, in the forms of `node_weight`. The search then minimises
        the cost, and the weights only set the balance.
    node_weight : str, mapping, pandas Series, sequence or path, optional
        The name of a networkx or igraph node attribute, or for any graph the weight of each node.
        Weights and costs may be decimals.
    block_shares : sequence of k numbers, optional
        Block i's limit and minimum come from ceil(W * share i / sum of shares) in place of ceil(W / k).
    block_limit : number, optional
        The most that a block may weigh, in place of `imbalance`.
    even_blocks : bool
        `imbalance` bounds the heaviest block over the mean block: W leaves out the separator.
    allow_empty_blocks : bool
        No weight is paid to give each block a node.
    format, repair, columns, pattern, dense_limit
        As in `read_graph`. `columns` also serves a data frame, and `pattern` a sparse matrix.
    output_filename : path, optional
        Also write the result here. A path that cannot be written is reported before the search. During a
        long search the file holds a recent best separator, and after an exception the best so far.
    output_format : str
        "default", "csv", "epart" or "dec", as in `SeparatorResult.write`.
    progress : callable, optional
        Called as `progress(seconds, cost)` for each better separator. An exception from it ends
        the search and reaches the caller.

    Returns
    -------
    SeparatorResult
        Verified to be a separator within the block limits that keeps all constraints.

    Raises
    ------
    ArgumentError
        An option makes no sense, or contradicts another.
    InputError
        The graph, `input_separator` or the values of the nodes are malformed.
    InfeasibleError
        The constraints contradict each other, or no separator was found that keeps them.

    Warns
    -----
    KahipyWarning
        Blocks are empty or under `min_block_size`, `connected` puts whole components into the separator,
        or `imbalance` looks like a percentage.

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
    if output_filename is not None:
        options.check_output(output_filename, graph, *demands.files(graph))
    reading = ReadOptions.checked(format, repair, columns, pattern, dense_limit)
    graph, terms = posed(graph, reading, demands, settings, output_format)
    start = starting_labels(graph, settings.k, input_separator, terms)
    return separate(graph, terms, start, settings, Stop(), progress, output_filename, output_format)


def posed(
    source: Any,
    reading: ReadOptions,
    demands: Demands,
    settings: Settings,
    output_format: str,
    *,
    in_program: bool = False,
) -> tuple[Graph, Terms]:
    """Read the graph and all that is said about its nodes, and refuse what plainly cannot be done."""
    check_output_format(output_format)
    graph = demands.graph_of(source, reading)
    check_output_format(output_format, graph)
    graph, terms = demands.applied(graph, source, settings.k, in_program=in_program)
    refuse_contradictions(graph, terms.limits(graph, settings.labelled_blocks, settings.imbalance), terms)
    warn_of_prospects(graph, settings.labelled_blocks, terms)
    return graph, terms


def starting_labels(graph: Graph, k: BlockCount, source: LabelSource | None, terms: Terms) -> Labels | None:
    return None if source is None else given_separator(source, graph, k, terms)


def separate(
    graph: Graph,
    terms: Terms,
    start: Labels | None,
    settings: Settings,
    stop: Stop,
    progress: Progress | None,
    output: Path | None = None,
    output_format: str = "default",
    gauge: Gauge | None = None,
) -> SeparatorResult:
    """Search, verify and write. After a requested stop: the best so far, or else KeyboardInterrupt."""
    started = now()
    stop.deadline = started + settings.time_limit
    relay = None if progress is None else Relay(progress, stop, started, terms.cost_unit)
    problem = settings.problem(graph, terms, start, stop)
    verified = partial(settings.verified, graph, terms)

    checkpoint: Checkpoint[Callable[[], Labels]] | None = None
    if output is not None:
        delay = SHORT_RUN_SECONDS if math.isinf(settings.time_limit) else 0.0
        checkpoint = Checkpoint(output, lambda best: verified(best()).write(output, output_format), delay)
    with nullcontext() if checkpoint is None else checkpoint.rescuing(graph.n):
        labels = (solve if math.isinf(settings.time_limit) else evolve)(
            problem,
            preset_named(settings.preconfiguration),
            settings.seed,
            stop,
            algorithm=settings.algorithm,
            threads=settings.threads,
            gauge=gauge,
            on_improvement=relay,
            on_best=None if checkpoint is None else checkpoint.update,
        )
        seconds = now() - started
        stop.raise_pending()
        if relay is not None:
            relay.raise_pending()
        if labels is None:
            raise KeyboardInterrupt
        try:
            result = verified(labels, seconds)
        except InfeasibleError:
            if stop.requested:
                raise KeyboardInterrupt from None
            raise
    if output is not None:
        result.write(output, output_format)
    warn_of_surprises(result, settings.min_block_size)
    return result
