"""`node_ordering`, and the steps of it that the program of that name shares."""

import math
import os
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kahipy._adapters.objects import as_graph
from kahipy._api import options
from kahipy._api.nodes import checked_nodes
from kahipy._api.ordering_input import required_zero_diagonal
from kahipy._api.ordering_result import OUTPUT_FORMATS, OrderingResult
from kahipy._api.progress import Progress, Relay, checked_progress
from kahipy._core.dtypes import NodeIds
from kahipy._core.stop import Stop, now
from kahipy._errors import ArgumentError
from kahipy._formats.options import Columns, ReadOptions
from kahipy._graph import Graph
from kahipy._warn import warn

if TYPE_CHECKING:
    from kahipy._ordering.presets import OrderingPreset

OBJECTIVES = ("fill", "height", "search_space")
DEFAULT_PRESET = "eco"
EITHER_EFFORT = "factorizations replaces preconfiguration: give only one."


class Settings(NamedTuple):
    """The options of one ordering. `checked` turns what a caller gave into these types."""

    preset: "OrderingPreset"
    rival: "OrderingPreset | None"  # for the search space: that of the fill, which can win among hubs
    seed: int
    imbalance: Fraction
    threads: int
    time_limit: float
    factorizations: int | None

    @classmethod
    def checked(cls, **given: Any) -> "Settings":
        # Here and below, the kernels load on first use: the other programs must start without them.
        from kahipy._ordering.presets import PRESETS

        presets = PRESETS[options.checked_choice("objective", given["objective"], OBJECTIVES)]
        preset = presets[
            options.checked_choice("preconfiguration", given["preconfiguration"], tuple(presets))
        ]
        if (factorizations := given["factorizations"]) is not None:
            factorizations = options.checked_integer("factorizations", factorizations, least=1)
            if given["objective"] != "fill":
                raise ArgumentError(f"factorizations needs the objective fill, not {given['objective']}.")
            if given["preconfiguration"] != DEFAULT_PRESET:
                raise ArgumentError(EITHER_EFFORT)
            preset = presets["fast"]
        imbalance = options.checked_imbalance(
            preset.imbalance if given["imbalance"] is None else given["imbalance"]
        )
        changes: dict[str, Any] = {"imbalance": float(min(imbalance, Fraction(1)))}
        if given["reduction_order"] is not None:
            changes["reductions"] = _checked_reductions(given["reduction_order"])
        rival = PRESETS["fill"][given["preconfiguration"]]
        return cls(
            preset._replace(**changes),
            rival._replace(**changes) if given["objective"] == "search_space" else None,
            options.checked_integer("seed", given["seed"]),
            imbalance,
            options.checked_threads(given["threads"]),
            options.checked_time_limit(given["time_limit"]),
            factorizations,
        )


def node_ordering(
    graph: Any,
    *,
    preconfiguration: str = DEFAULT_PRESET,
    factorizations: int | None = None,
    objective: str = "fill",
    last: Iterable[Any] | None = None,
    saddle_point: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    imbalance: float | Fraction | None = None,
    reduction_order: str | Sequence[int] | None = None,
    threads: int = 1,
    format: str | None = None,
    repair: bool = False,
    columns: Columns = None,
    pattern: str | None = None,
    dense_limit: int | None = None,
    output_filename: str | os.PathLike[str] | None = None,
    output_format: str = "kahip",
    progress: Progress | None = None,
) -> OrderingResult:
    """Order the rows and columns of a sparse matrix so that its Cholesky or LU factors stay sparse.

    The call prints nothing, releases the GIL, may run in several threads at once, and raises
    KeyboardInterrupt on Ctrl-C. Without a time limit the seed fixes the result, on any number of threads.

    Parameters
    ----------
    graph : Graph, path, scipy sparse matrix, networkx or igraph graph, data frame of edges, or meshio mesh
        Never modified. Only the pattern of A + A^T counts, and with `saddle_point` the diagonal. For the
        fill, a node of weight w stands for w rows with the same pattern.
    preconfiguration : str
        "fast", "eco" or "strong".
    factorizations : int, optional
        In place of a preset: search as long as it pays over this many factorisations with the order.
    objective : str
        What to minimise: "fill", the "height" of the elimination tree, or the mean "search_space".
    last : sequence of nodes, optional
        These come last, in the given order. Names if the nodes have names, and otherwise ids from 0.
    saddle_point : bool
        Place each row with a zero diagonal after a neighbour of its own. `graph` must be a scipy matrix,
        or a Matrix Market or .npz file.
    time_limit : float, optional
        Keep improving the order for this many seconds. The first whole order is always completed.
    seed : int
        Seed of the random generator.
    imbalance : float or Fraction, optional
        How much more than half of a subgraph one side of its separator may take. A fraction: 0.2 is
        20 %. By default the preset decides.
    reduction_order : sequence of int, or str, optional
        The data reductions to apply, in this order: 0 simplicial nodes, 1 indistinguishable nodes,
        2 twins, 3 path compression, 4 degree-2 nodes, 5 triangle contraction. The default is
        (1, 0, 4) for the fill and (1,) for the other objectives; an empty sequence applies none.
    threads : int
        How many threads share the work.
    format, repair, columns, pattern, dense_limit
        As in `read_graph`. `columns` also serves a data frame, and `pattern` a sparse matrix.
    output_filename : path, optional
        Also write the result here. A path that cannot be written is reported before the work.
    output_format : str
        "kahip", "metis" for the .iperm file of ndmetis, or "pace" for a treedepth decomposition.
    progress : callable, optional
        Called as `progress(seconds, percent)` as the work goes on, last with 100. An
        exception from it ends the work and reaches the caller.

    Returns
    -------
    OrderingResult
        With `p = result.permutation`, `A[p][:, p]` is the matrix to factorise.

    Raises
    ------
    ArgumentError
        An option makes no sense.
    InputError
        The graph is malformed.

    Examples
    --------
    >>> import kahipy
    >>> square = kahipy.Graph.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)])
    >>> kahipy.node_ordering(square).fill_edges
    1
    """
    settings = Settings.checked(
        preconfiguration=preconfiguration,
        factorizations=factorizations,
        objective=objective,
        time_limit=time_limit,
        seed=seed,
        imbalance=imbalance,
        reduction_order=reduction_order,
        threads=threads,
    )
    options.checked_choice("output_format", output_format, OUTPUT_FORMATS)
    progress = checked_progress(progress)
    if output_filename is not None:
        options.check_output(output_filename, graph)
    if not isinstance(saddle_point, bool | np.bool_):
        raise ArgumentError(f"saddle_point must be True or False, not {saddle_point!r}.")
    reading = ReadOptions.checked(format, repair, columns, pattern, dense_limit)
    source, graph = graph, as_graph(graph, reading._replace(needs_weights=False))
    last_ids = None if last is None else checked_nodes("last", last, graph, by_name=True)
    zero_diagonal = required_zero_diagonal(source, graph, pattern) if saddle_point else None
    result = order(graph, settings, Stop(), progress, last_ids, zero_diagonal)
    if output_filename is not None:
        result.write(output_filename, output_format)
    return result


def order(
    graph: Graph,
    settings: Settings,
    stop: Stop,
    progress: Progress | None,
    last: NodeIds | None = None,
    zero_diagonal: NDArray[np.bool_] | None = None,
) -> OrderingResult:
    """A stop raises KeyboardInterrupt, unless there is a time limit and a whole order has been found."""
    from kahipy._core.csr import Csr
    from kahipy._ordering.constraints import Constraints
    from kahipy._ordering.solve import solve

    started = now()
    csr = Csr(*graph._arrays)
    constraints = Constraints(csr, last, zero_diagonal)
    if constraints.unpaired:
        warn(
            f"of the rows with a zero diagonal, {constraints.unpaired} found no neighbour of their own. "
            "The solver may have to pivot there."
        )
    relay = Relay(progress or (lambda seconds, percent: None), stop, started)
    run = partial(solve, csr, constraints, stop=stop, seed=settings.seed, threads=settings.threads)
    rival = None if settings.rival is None else run(settings.rival)
    permutation = run(
        settings.preset,
        deadline=started + settings.time_limit,
        factorizations=settings.factorizations,
        on_percent=relay,
    )
    if rival is not None:
        found = [rival] if permutation is None else [permutation, rival]
        permutation = min(found, key=lambda each: OrderingResult(graph, each, 0).search_space)
    stop.raise_pending()
    if not stop.requested:
        relay(100)
    relay.raise_pending()
    if permutation is None or (stop.requested and settings.time_limit == math.inf):
        raise KeyboardInterrupt
    return OrderingResult(graph, permutation, now() - started)


def _checked_reductions(given: Any) -> tuple[int, ...]:
    from kahipy._ordering.reduction import RULES

    if isinstance(given, str):
        digits = {str(number): number for number in range(10)}
        given = [digits.get(word, word) for word in given.replace(",", " ").split()]
    if not isinstance(given, Iterable):
        raise ArgumentError(f'reduction_order must be a list such as "0 4", not {given!r}.')
    return tuple(
        options.checked_integer("each entry of reduction_order", number, 0, len(RULES) - 1)
        for number in given
    )
