"""The node_ordering program."""

import math
import os
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import click
from click.core import ParameterSource

from kahipy._adapters.objects import as_graph
from kahipy._api.options import check_output
from kahipy._api.ordering import DEFAULT_PRESET, EITHER_EFFORT, OBJECTIVES, Settings, order
from kahipy._api.ordering_input import required_zero_diagonal
from kahipy._api.ordering_result import OUTPUT_FORMATS, OrderingResult
from kahipy._api.progress import Progress
from kahipy._cli import options, summary
from kahipy._cli.common import Program, on_terminal, say, stop_on_signals
from kahipy._core.stop import Stop, now
from kahipy._formats.matrices.diagonal import zero_diagonal
from kahipy._formats.nodes.node_lists import read_nodes, read_ordering
from kahipy._formats.nodes.orderings import write_separator_tree
from kahipy._formats.options import ReadOptions
from kahipy._graph import Graph
from kahipy._warn import warn

MANY_ZEROS = 0.05  # of the diagonal


@click.command("node_ordering", cls=Program)
@click.option(
    "--preconfiguration",
    default=DEFAULT_PRESET,
    show_default=True,
    metavar="NAME",
    help="fast, eco or strong. KaHIP's social names work too.",
)
@click.option(
    "--factorizations",
    type=int,
    metavar="N",
    help="In place of a preset: search as long as it pays over N factorisations with the order.",
)
@click.option(
    "--objective",
    type=click.Choice(OBJECTIVES),
    default="fill",
    show_default=True,
    help="What to minimise: the fill, the height of the elimination tree, or the mean search space.",
)
@click.option("--last", metavar="PATH", help="Order the nodes in this file last, as it lists them, from 1.")
@click.option("--saddle_point", is_flag=True, help="Place each row with a zero diagonal after a partner.")
@options.time_limit
@click.option("--evaluate", metavar="PATH", help="Print the figures of this ordering, and compute none.")
@options.seed
@click.option(
    "--output_filename",
    default="tmpnodeordering",
    show_default=True,
    metavar="PATH",
    help="Where to write the ordering.",
)
@click.option(
    "--output_format",
    type=click.Choice(OUTPUT_FORMATS),
    default="kahip",
    show_default=True,
    help="kahip: n, then each node and its position, from 1. metis: one position per line, from 0. "
    "pace: the height, then each node's parent in the elimination tree.",
)
@click.option("--tree_filename", metavar="PATH", help="Also write the tree of separators.")
@click.option(
    "--reduction_order",
    metavar="LIST",
    help="The reductions to apply: 0 simplicial nodes, 1 indistinguishable nodes, 2 twins, 3 path "
    'compression, 4 degree-2 nodes, 5 triangle contraction.  [default: "1 0 4" for the fill, else "1"]',
)
@click.option(
    "--imbalance",
    type=options.Percent(),
    help="How much more than half of a subgraph one side may take.  [default: set by the preset]",
)
@click.option("--threads", default=1, show_default=True, help="They do not change the result.")
@options.graph_file
@options.quiet
@options.as_json
def main(
    file: str,
    reading: ReadOptions,
    last: str | None,
    saddle_point: bool,
    evaluate: str | None,
    output_filename: str | None,
    output_format: str,
    tree_filename: str | None,
    quiet: bool,
    as_json: bool,
    **ordering_options: Any,
) -> None:
    """Order the nodes of the graph in FILE so that a Cholesky or LU factorisation has little fill.

    FILE may be - for standard input. For the fill, a node of weight w stands for w rows.
    """
    settings = Settings.checked(**ordering_options)
    if settings.factorizations and _is_given("preconfiguration"):
        raise click.UsageError(EITHER_EFFORT)
    if evaluate is not None:
        _refuse_beside_evaluate("last", "saddle_point", *ordering_options)
        output_filename = output_filename if _is_given("output_filename") else None
    outputs = [path for path in (output_filename, tree_filename) if path is not None]
    _check_paths([path for path in (file, last, evaluate) if path is not None], outputs)
    prints_summary = options.prints_summary("-" if "-" in outputs else "", quiet, as_json)

    started = now()
    graph = as_graph(file, reading._replace(needs_weights=False))
    last_ids = None if last is None else read_nodes(last, graph)
    zeros = required_zero_diagonal(file, graph, reading.pattern) if saddle_point else None
    if prints_summary:
        imbalance = settings.imbalance if evaluate is None else None
        summary.print_lines(summary.graph_lines(graph, now() - started, imbalance))
    if not saddle_point and evaluate is None and reading.pattern is None:
        _mention_saddle_point(file, graph)

    given = None if evaluate is None else OrderingResult(graph, read_ordering(evaluate, graph), 0.0)
    stop = Stop()
    with stop_on_signals(stop):
        with _progress(shown=not (quiet or given) and on_terminal()) as progress:
            result = given or order(graph, settings, stop, progress, last_ids, zeros)
        interrupted = stop.requested and given is None and settings.time_limit < math.inf
        if output_filename is not None:
            result.write(output_filename, output_format)
        if tree_filename is not None:
            write_separator_tree(tree_filename, result.separator_tree)

    if interrupted:
        warn("interrupted: this is the best ordering so far.")
    if as_json:
        say(_json_line(result, output_filename=output_filename, seed=settings.seed, interrupted=interrupted))
    if prints_summary:
        summary.print_lines(_closing_lines(result, output_filename, timed=evaluate is None))


def _is_given(name: str) -> bool:
    return click.get_current_context().get_parameter_source(name) == ParameterSource.COMMANDLINE


def _refuse_beside_evaluate(*names: str) -> None:
    for name in names:
        if _is_given(name):
            raise click.UsageError(f"--evaluate computes no ordering, so it does not go with --{name}.")


def _check_paths(inputs: list[str], outputs: list[str]) -> None:
    if inputs.count("-") > 1:
        raise click.UsageError("only one file can come from standard input.")
    if len({os.path.realpath(path) for path in outputs}) < len(outputs):
        raise click.UsageError("--output_filename and --tree_filename name the same file.")
    for path in outputs:
        check_output(path, inputs[0])
        for other in inputs[1:]:
            if "-" not in (path, other) and os.path.realpath(path) == os.path.realpath(other):
                raise click.UsageError(f"{path} is an input, which would be lost. Write to another file.")


def _mention_saddle_point(file: str, graph: Graph) -> None:
    """A matrix without any diagonal is taken for the adjacency matrix of a graph."""
    zero = zero_diagonal(file, graph.n)
    if zero is not None and MANY_ZEROS * graph.n <= (zeros := int(zero.sum())) < graph.n:
        warn(
            f"{zeros} of {graph.n} diagonal entries are zero. A solver must pivot there, which undoes the "
            "ordering; --saddle_point avoids that."
        )


def _progress(*, shown: bool) -> AbstractContextManager[Progress | None]:
    if not shown:
        return nullcontext()
    from kahipy._cli.progress import PercentLine

    return PercentLine()


def _closing_lines(result: OrderingResult, path: str | None, *, timed: bool) -> list[str]:
    return [
        *[f"time spent to compute node ordering {result.seconds:.6f}"] * timed,
        f"Number of fill-edges: {result.fill_edges}",
        *[f"writing ordering to {path} ..."] * (path is not None),
        f"factor nonzeros {result.factor_nonzeros}",
        f"operations {result.operations}",
        f"height {result.height}",
        f"search space {result.search_space:.1f}",
    ]


def _json_line(result: OrderingResult, **extra: Any) -> str:
    import json

    figures = ("fill_edges", "factor_nonzeros", "operations", "height", "search_space", "seconds")
    record = {"nodes": result._graph.n, "edges": result._graph.m}
    return json.dumps(record | {name: getattr(result, name) for name in figures} | extra)
