"""separator_evaluator: judge and draw a separator from any tool."""

import importlib.util
import os
from collections.abc import Sequence
from fractions import Fraction

import click

from kahipy._api.constraints import Demands
from kahipy._api.options import BlockCount
from kahipy._api.start import given_labels
from kahipy._cli import options, summary
from kahipy._cli.common import EXIT_FAILURE, Program, say
from kahipy._core.dtypes import Labels
from kahipy._errors import KahipyError
from kahipy._evaluation.terms import Terms
from kahipy._evaluation.verdict import SeparatorEvaluation, judge
from kahipy._files.output import check_writable
from kahipy._formats.options import ReadOptions
from kahipy._graph import Graph

PICTURE_TYPES = ("png", "svg", "pdf")


@click.command("separator_evaluator", cls=Program)
@options.graph_file
@click.argument("separator")
@options.k()
@options.imbalance(None)
@options.constraints
@options.as_json
@click.option("--plot", metavar="PATH", help="Draw the separator into this .png, .svg or .pdf file.")
@click.option(
    "--coordinates", metavar="PATH", help="A point per node for --plot, in place of a spectral layout."
)
def main(
    file: str,
    separator: str,
    reading: ReadOptions,
    demands: Demands,
    k: BlockCount,
    imbalance: Fraction | None,
    as_json: bool,
    plot: str | None,
    coordinates: str | None,
) -> int:
    """Judge SEPARATOR, a file of labels from 0 to k, as a node separator of the graph in FILE.

    The exit status is 1 if an edge joins two blocks, a constraint is broken or, with --imbalance or
    --block_limit, a block is too heavy.
    """
    demands = demands.checked(k, has_imbalance=imbalance is not None)
    if plot is not None:
        _check_plotting(plot)
    elif coordinates is not None:
        raise click.UsageError("--coordinates is of use only with --plot.")
    graph, terms = demands.applied(demands.graph_of(file, reading), file, k, in_program=True)
    labels, k = given_labels("separator", separator, graph, k, terms)
    verdict = judge(graph, labels, k, imbalance, terms)
    if as_json:
        import json

        say(json.dumps(verdict._asdict()))
    else:
        say("\n".join(_report(verdict, terms)))
    for fault in verdict.faults:
        say(f"error: {separator}: {fault}", err=True)
    if plot is not None:
        _plot(plot, coordinates, graph, labels, verdict)
    return EXIT_FAILURE if verdict.faults else 0


def _report(verdict: SeparatorEvaluation, terms: Terms) -> list[str]:
    lines = [
        f"nodes {verdict.nodes}, edges {verdict.edges}, k {verdict.k}",
        "valid yes" if verdict.valid else f"valid no, edges between blocks {verdict.crossing_edges}",
    ]
    weights = verdict.block_weights or [0]
    has_shares = terms.constraints.shares is not None
    if verdict.balanced is not None:
        limit = "" if has_shares else f", limit {verdict.block_limit}"
        lines.append(f"balanced {'yes' if verdict.balanced else 'no'}{limit}")
    lines += [f"{flag} {'yes' if holds else 'no'}" for flag, holds in verdict.constraints.items()]
    lines += [
        f"balance {verdict.balance:g}",
        f"separator size {verdict.separator_size}",
        f"separator weight {verdict.separator_weight}",
        *summary.cost_lines(verdict.separator_cost, terms),
        f"lightest block {min(weights)}, heaviest block {max(weights)}",
        *summary.precision_lines(terms),
    ]
    columns: dict[str, Sequence[float]] = {
        "block": range(verdict.k),
        "weight": verdict.block_weights,
        "nodes": verdict.block_sizes,
        "components": verdict.block_components,
    }
    if has_shares and verdict.block_limits is not None:
        columns["limit"] = verdict.block_limits
    widths = [max(len(str(cell)) for cell in (name, *values)) for name, values in columns.items()]
    for row in (columns, *zip(*columns.values(), strict=True)):
        lines.append("  ".join(f"{cell:>{width}}" for cell, width in zip(row, widths, strict=True)))
    return lines


def _picture_type(path: str) -> str:
    return os.path.splitext(path)[1][1:].lower()


def _check_plotting(path: str) -> None:
    if _picture_type(path) not in PICTURE_TYPES:
        raise click.UsageError(f"--plot needs a name that ends in .png, .svg or .pdf, not {path!r}.")
    if missing := [name for name in ("matplotlib", "scipy") if importlib.util.find_spec(name) is None]:
        raise KahipyError(f"--plot needs {' and '.join(missing)}. Run: pip install {' '.join(missing)}")
    check_writable(path)


def _plot(
    path: str, coordinates: str | None, graph: Graph, labels: Labels, verdict: SeparatorEvaluation
) -> None:
    from kahipy._evaluation.layout import spectral_layout
    from kahipy._evaluation.picture import draw
    from kahipy._formats.nodes.coordinates import in_the_plane, read_coordinates

    if coordinates is not None:
        points = read_coordinates(coordinates, graph)
    elif graph._mesh is not None and graph._mesh.points is not None:
        points = in_the_plane(graph._mesh.points)
    else:
        points = spectral_layout(graph)
    draw(path, _picture_type(path), graph, labels, verdict, points)
