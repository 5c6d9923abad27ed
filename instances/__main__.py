"""Write a generated graph: python -m instances FAMILY NODES FILE."""

from pathlib import Path

import click
import numpy as np

from instances.generators import FAMILIES, generate
from instances.metis_file import write_metis


@click.command()
@click.argument("family", type=click.Choice(list(FAMILIES)))
@click.argument("nodes", type=click.IntRange(min=1))
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--seed", type=click.IntRange(min=0), default=0, show_default=True)
@click.option("--coordinates", type=click.Path(dir_okay=False), help="Also write one point per line here.")
def main(family: str, nodes: int, file: Path, seed: int, coordinates: str | None) -> None:
    """Write a graph of about NODES nodes to FILE in METIS format."""
    graph, points = generate(family, nodes, seed)
    if coordinates and points is None:
        raise click.UsageError(f"{family} graphs have no coordinates.")
    try:
        write_metis(file, graph)
        if coordinates and points is not None:
            np.savetxt(coordinates, points, fmt="%.4f" if family == "plate" else "%.7g")
    except OSError as error:
        raise click.ClickException(str(error)) from None
    click.echo(f"{file}: {graph.n} nodes, {graph.m} edges")


if __name__ == "__main__":
    main()
