"""The partition_to_vertex_separator program."""

import click

from kahipy._adapters.objects import as_graph
from kahipy._api.options import check_output, checked_k
from kahipy._api.result import check_output_format
from kahipy._api.start import given_partition
from kahipy._api.verify import verified_result, warn_of_surprises
from kahipy._cli import options, summary
from kahipy._cli.common import Program, say
from kahipy._core.stop import now
from kahipy._formats.options import ReadOptions
from kahipy._graph.cut import edge_cut
from kahipy._search.simple import cover_partition


@click.command("partition_to_vertex_separator", cls=Program)
@options.k(takes_auto=False)
@click.option(
    "--input_partition",
    required=True,
    metavar="PATH",
    help="A block from 0 to k-1 for each node, one a line.",
)
@options.output_filename
@options.output_format
@click.option("--seed", default=0, help="Accepted as in KaHIP; the conversion is not random.")
@options.graph_file
@options.quiet
@options.as_json
def main(
    file: str,
    reading: ReadOptions,
    k: int,
    input_partition: str,
    output_filename: str | None,
    output_format: str,
    seed: int,
    quiet: bool,
    as_json: bool,
) -> None:
    """Turn an edge partition of the graph in FILE into a node separator.

    A minimum vertex cover of the edges between each pair of blocks moves into the separator, which
    has the label k. All other nodes keep their block.
    """
    path = options.output_path(output_filename, k)
    check_output(path, file)
    prints_summary = options.prints_summary(path, quiet, as_json)

    started = now()
    graph = as_graph(file, reading)
    check_output_format(output_format, graph)
    partition = given_partition(input_partition, graph, checked_k(k, graph))
    io_seconds = now() - started

    started = now()
    labels = cover_partition(graph, partition, k)
    result = verified_result(graph, labels, k, limits=None, seconds=now() - started)
    result.write(path, output_format)
    warn_of_surprises(result)

    cut = edge_cut(graph, partition)
    if as_json:
        say(summary.json_line(result, path, cut=cut, seed=seed))
    if prints_summary:
        summary.print_lines(
            [
                *summary.graph_lines(graph, io_seconds),
                "reading input partition",
                f"separatorsize {result._size}",
                f"cut \t\t{cut}",
                f"time spent for conversion {result.seconds:.6f}",
                *summary.written_lines(result, path),
            ]
        )
