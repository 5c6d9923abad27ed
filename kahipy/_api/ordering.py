"""`node_ordering`, and the steps of it that the program of that name shares."""

import os
import threading
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from kahipy._adapters.objects import as_graph
from kahipy._api import options
from kahipy._api.ordering_result import OUTPUT_FORMATS, OrderingResult
from kahipy._api.progress import Progress, Relay, checked_progress
from kahipy._core.stop import Stop, now
from kahipy._errors import ArgumentError
from kahipy._formats.options import Columns, ReadOptions
from kahipy._graph import Graph


class Settings(NamedTuple):
    """The options of one ordering. `checked` turns what a caller gave into these types."""

    preconfiguration: str
    seed: int
    imbalance: Fraction | None
    reduction_order: tuple[int, ...]
    threads: int

    @classmethod
    def checked(cls, **given: Any) -> "Settings":
        # Here and below, the kernels load on first use: the other programs must start without them.
        from kahipy._ordering.presets import PRESETS

        return cls(
            options.checked_choice("preconfiguration", given["preconfiguration"], tuple(PRESETS)),
            options.checked_integer("seed", given["seed"]),
            None if given["imbalance"] is None else options.checked_imbalance(given["imbalance"]),
            _checked_reductions(given["reduction_order"]),
            options.checked_threads(given["threads"]),
        )


def node_ordering(
    graph: Any,
    *,
    preconfiguration: str = "eco",
    seed: int = 0,
    imbalance: float | Fraction | None = None,
    reduction_order: str | Sequence[int] | None = None,
    threads: int = 1,
    format: str | None = None,
    repair: bool = False,
    columns: Columns = None,
    pattern: str | None = None,
    output_filename: str | os.PathLike[str] | None = None,
    output_format: str = "kahip",
    progress: Progress | None = None,
) -> OrderingResult:
    """Order the rows and columns of a sparse matrix so that its Cholesky or LU factors stay sparse.

    The call prints nothing, releases the GIL, may run in several threads at once, and raises
    KeyboardInterrupt on Ctrl-C. The seed fixes the result, whatever the number of threads.

    Parameters
    ----------
    graph : Graph, path, scipy sparse matrix, networkx or igraph graph, data frame of edges, or meshio mesh
        Never modified. Only the pattern of A + A^T counts: weights and the diagonal are ignored.
    preconfiguration : str
        "fast", "eco" or "strong".
    seed : int
        Seed of the random generator.
    imbalance : float or Fraction, optional
        How much more than half of a subgraph one side of its separator may take. A fraction: 0.2 is
        20 %. By default the preset decides.
    reduction_order : sequence of int, or str, optional
        The data reductions to apply, in this order: 0 simplicial nodes, 1 indistinguishable nodes,
        2 twins, 3 path compression, 4 degree-2 nodes, 5 triangle contraction. The default is
        (1, 0, 4); an empty sequence applies none.
    threads : int
        How many threads share the work.
    format, repair, columns, pattern
        As in `read_graph`. `columns` also serves a data frame, and `pattern` a sparse matrix.
    output_filename : path, optional
        Also write the result here. A path that cannot be written is reported before the work.
    output_format : str
        "kahip", or "metis" for the .iperm file of ndmetis.
    progress : callable, optional
        Called as `progress(seconds, percent)` as the share of ordered nodes grows, last with 100. An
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
        seed=seed,
        imbalance=imbalance,
        reduction_order=reduction_order,
        threads=threads,
    )
    options.checked_choice("output_format", output_format, OUTPUT_FORMATS)
    progress = checked_progress(progress)
    if output_filename is not None:
        options.check_output(output_filename, graph)
    graph = as_graph(graph, ReadOptions.checked(format, repair, columns, pattern))
    result = order(graph, settings, Stop(), progress)
    if output_filename is not None:
        result.write(output_filename, output_format)
    return result


def order(graph: Graph, settings: Settings, stop: Stop, progress: Progress | None) -> OrderingResult:
    """Reduce, dissect and expand. Half an ordering is of no use, so a stop raises KeyboardInterrupt."""
    from kahipy._ordering.dissection import Dissection
    from kahipy._ordering.presets import PRESETS
    from kahipy._ordering.reduction import Reduction

    started = now()
    preset = PRESETS[settings.preconfiguration]
    if settings.imbalance is not None:
        preset = preset._replace(imbalance=float(min(settings.imbalance, Fraction(1))))
    reduction = Reduction(graph._arrays.xadj, graph._arrays.adjncy, settings.reduction_order)
    relay = Relay(progress or (lambda seconds, percent: None), stop, started)
    percent = _Percent(reduction.graph.n, relay)
    elimination = Dissection(reduction.graph, preset, settings.seed, stop, percent).run(settings.threads)
    stop.raise_pending()
    if not stop.requested:
        relay(100)
    relay.raise_pending()
    if stop.requested:
        raise KeyboardInterrupt
    permutation = reduction.expand(elimination.order_array())
    return OrderingResult(graph, permutation, now() - started)


class _Percent:
    """Adds up the nodes that threads report, and relays each new percentage below 100."""

    def __init__(self, total: int, relay: Relay) -> None:
        self._total = total
        self._relay = relay
        self._done = self._shown = 0
        self._lock = threading.Lock()

    def __call__(self, nodes: int) -> None:
        with self._lock:
            self._done += nodes
            if (percent := 99 * self._done // self._total) > self._shown:
                self._shown = percent
                self._relay(percent)


def _checked_reductions(given: Any) -> tuple[int, ...]:
    from kahipy._ordering.reduction import DEFAULT_RULES, RULES

    if given is None:
        return DEFAULT_RULES
    if isinstance(given, str):
        digits = {str(number): number for number in range(10)}
        given = [digits.get(word, word) for word in given.replace(",", " ").split()]
    if not isinstance(given, Iterable):
        raise ArgumentError(f'reduction_order must be a list such as "0 4", not {given!r}.')
    return tuple(
        options.checked_integer("each entry of reduction_order", number, 0, len(RULES) - 1)
        for number in given
    )
