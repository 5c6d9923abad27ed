"""Compare with proven optima and the best values of others: python -m benchmarks.known FOLDER."""

import csv
import statistics
import time
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import click

import kahipy
from benchmarks.provenance import machine

TABLE = Path(__file__).with_suffix(".tsv")
SETS = ("capacitated", "dismantling", "dismantling_peer", "gset")


class Case(NamedTuple):
    graph: str
    set: str
    k: Any
    block_limit: int
    best: int
    proven: bool


def cases() -> list[Case]:
    lines = [line for line in TABLE.read_text().splitlines() if not line.startswith("#")]
    return [
        Case(graph, name, k if k == "auto" else int(k), int(limit), int(best), proven == "yes")
        for graph, name, k, limit, best, proven in list(csv.reader(lines, delimiter="\t"))[1:]
    ]


def weight_of(case: Case, graph: kahipy.Graph, seed: int, **options: Any) -> int:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", kahipy.KahipyWarning)
        empty = case.set == "capacitated"
        result = kahipy.node_separator(
            graph, case.k, block_limit=case.block_limit, allow_empty_blocks=empty, seed=seed, **options
        )
    return int(result.weight)


def summary(name: str, runs: list[tuple[Case, int]], seconds: float) -> str:
    ratios = [weight / case.best for case, weight in runs]
    proven = [weight == case.best for case, weight in runs if case.proven]
    cells = [
        name,
        len(runs),
        f"{statistics.geometric_mean(ratios):.3f}",
        f"{max(ratios):.3f}",
        sum(ratio < 1 for ratio in ratios),
        sum(ratio > 1 for ratio in ratios),
        f"{sum(proven)} of {len(proven)}" if proven else "",
        f"{seconds / len(runs):.2f}",
    ]
    return "| " + " | ".join(map(str, cells)) + " |"


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--set", "names", type=click.Choice(SETS), multiple=True, default=SETS)
@click.option("--preconfiguration", default="strong", show_default=True)
@click.option("--time_limit", type=click.FloatRange(min=0), default=0)
@click.option("--seeds", type=click.IntRange(min=1), default=3, show_default=True)
def main(folder: Path, names: tuple[str, ...], seeds: int, **options: Any) -> None:
    """Print the cases that differ from their known values, then a table. FOLDER holds NAME.graph[.xz]."""
    rows = []
    for name in names:
        runs, seconds = [], 0.0
        for case in (case for case in cases() if case.set == name):
            files = (folder / f"{case.graph}{suffix}" for suffix in (".graph", ".graph.xz"))
            if (file := next(filter(Path.exists, files), None)) is None:
                raise click.ClickException(
                    f"{folder} lacks {case.graph}.graph. {TABLE} says where it is from."
                )
            graph, started = kahipy.read_graph(file), time.process_time()
            weights = [weight_of(case, graph, seed, **options) for seed in range(seeds)]
            seconds += time.process_time() - started
            runs += [(case, weight) for weight in weights]
            if set(weights) != {case.best}:
                known = f"{'optimum' if case.proven else 'known'} {case.best}"
                click.echo(f"{case.graph}, k {case.k}, limit {case.block_limit}: {known}, ours {weights}")
        rows.append(summary(name, runs, seconds))
    click.echo(
        f"\n{machine()}\n\n| Set | Runs | Over known | Worst | Lighter | Heavier | Optimal | Seconds |"
    )
    click.echo("\n".join(["|---" + 7 * "|--:" + "|", *rows]))


if __name__ == "__main__":
    main()
