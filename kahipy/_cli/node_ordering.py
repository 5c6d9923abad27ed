"""The node_ordering program."""

from typing import Any

import click

from kahipy._adapters.objects import as_graph
from kahipy._api.options import check_output
from kahipy._api.ordering import Settings, order
from kahipy._api.ordering_result import OUTPUT_FORMATS, OrderingResult
from kahipy._cli import options, summary
from kahipy._cli.common import Program, on_terminal, say, stop_on_signals
from kahipy._core.stop import Stop, now
from kahipy._formats.options import ReadOptions
from kahipy._graph import Graph


@click.command("node_ordering", cls=Program)
@click.option(
    "--preconfiguration",
    default="eco",
    show_default=True,
    metavar="NAME",
    help="fast, eco or strong. KaHIP's social names work too.",
)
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
    help="kahip: n, then each node and its position, from 1. metis: one position per line, from 0.",
)
@click.option(
    "--reduction_order",
    metavar="LIST",
    help="The reductions to apply: 0 simplicial nodes, 1 indistinguishable nodes, 2 twins, 3 path "
    'compression, 4 degree-2 nodes, 5 triangle contraction.  [default: "1 0 4"]',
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
    output_filename: str,
    output_format: str,
    quiet: bool,
    as_json: bool,
    **ordering_options: Any,
) -> None:
    """Order the nodes of the graph in FILE so that a Cholesky or LU factorisation has little fill.

    FILE may be - for standard input. Node and edge weights are ignored.
    """
    settings = Settings.checked(**ordering_options)
    check_output(output_filename, file)
    prints_summary = options.prints_summary(output_filename, quiet, as_json)

    started = now()
    graph = as_graph(file, reading)
    if prints_summary:
        summary.print_lines(summary.graph_lines(graph, now() - started, settings.imbalance))

    stop = Stop()
    with stop_on_signals(stop):
        result = _order(graph, settings, stop, shows_progress=not quiet and on_terminal())
        result.write(output_filename, output_format)

    if as_json:
        say(_json_line(graph, result, output_filename, settings.seed))
    if prints_summary:
        summary.print_lines(
            [
                f"time spent to compute node ordering {result.seconds:.6f}",
                f"Number of fill-edges: {result.fill_edges}",
                f"writing ordering to {output_filename} ...",
                f"factor nonzeros {result.factor_nonzeros}",
                f"operations {result.operations}",
            ]
        )


def _order(graph: Graph, settings: Settings, stop: Stop, *, shows_progress: bool) -> OrderingResult:
    if not shows_progress:
        return order(graph, settings, stop, None)
    from kahipy._cli.progress import PercentLine

    with PercentLine() as progress:
        return order(graph, settings, stop, progress)


def _json_line(graph: Graph, result: OrderingResult, path: str, seed: int) -> str:
    import json

    return json.dumps(
        {
            "nodes": graph.n,
            "edges": graph.m,
            "fill_edges": result.fill_edges,
            "factor_nonzeros": result.factor_nonzeros,
            "operations": result.operations,
            "seconds": result.seconds,
            "output_filename": path,
            "seed": seed,
        }
    )
