"""The node_separator program."""

from contextlib import AbstractContextManager, nullcontext
from typing import Any

import click

from kahipy._api.constraints import Demands
from kahipy._api.options import check_output
from kahipy._api.progress import Progress
from kahipy._api.separator import ALGORITHMS, Settings, posed, separate, starting_labels
from kahipy._cli import options, summary
from kahipy._cli.common import Program, on_terminal, say, stop_on_signals
from kahipy._core.stop import Stop, now
from kahipy._formats.options import ReadOptions
from kahipy._search.gauge import Gauge
from kahipy._warn import warn


@click.command("node_separator", cls=Program)
@options.k(default=2)
@options.imbalance(default=20)
@options.preconfiguration
@options.seed
@options.output_filename
@options.output_format
@options.min_block_size
@options.time_limit
@options.input_separator
@click.option("--threads", default=1, show_default=True, help="How many threads search.")
@click.option(
    "--algorithm",
    type=click.Choice(ALGORITHMS),
    default="adv",
    show_default=True,
    help="simple is a baseline: an edge partition turned into a separator.",
)
@options.constraints
@options.graph_file
@options.quiet
@options.as_json
def main(
    file: str,
    reading: ReadOptions,
    demands: Demands,
    input_separator: str | None,
    output_filename: str | None,
    output_format: str,
    quiet: bool,
    as_json: bool,
    **search_options: Any,
) -> None:
    """Find a small set of nodes whose removal splits the graph in FILE into k balanced blocks.

    FILE may be - for standard input. The output file has a line for each node: its block from 0 to
    k-1, or k for a separator node. A long search keeps a recent best separator in the file, and
    Ctrl-C writes the best so far.
    """
    settings = Settings.checked(**search_options)
    path = options.output_path(output_filename, settings.k)
    demands = settings.checked_demands(demands)
    check_output(path, file, *demands.files(file))
    prints_summary = options.prints_summary(path, quiet, as_json)

    started = now()
    graph, terms = posed(file, reading, demands, settings, output_format, in_program=True)
    start = starting_labels(graph, settings.k, input_separator, terms)
    io_seconds = now() - started

    stop = Stop()
    with stop_on_signals(stop):
        if prints_summary:
            summary.print_lines(summary.opening_lines(graph, io_seconds, settings.imbalance, terms))
        gauge = Gauge()
        with _progress(quiet, settings.time_limit, terms.measure, gauge) as progress:
            result = separate(graph, terms, start, settings, stop, progress, path, output_format, gauge)
        if interrupted := stop.requested:
            warn("interrupted: this is the best separator so far.")
        if as_json:
            say(summary.json_line(result, path, seed=settings.seed, interrupted=interrupted))
        if prints_summary:
            summary.print_lines(summary.closing_lines(result, path))


def _progress(
    quiet: bool, time_limit: float, measure: str, gauge: Gauge
) -> AbstractContextManager[Progress | None]:
    if quiet or not on_terminal():
        return nullcontext()
    from kahipy._cli.progress import ProgressLine

    return ProgressLine(time_limit, measure, gauge)
