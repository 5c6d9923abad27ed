"""Time our readers on generated files, beside METIS's own: python -m benchmarks.reading."""

import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import click
import numpy as np

import kahipy
from benchmarks.provenance import machine
from instances.generators import generate
from kahipy._files.rows import format_rows
from kahipy._graph import Arrays
from kahipy._graph.edges import arc_tails

# A triangular mesh has six neighbours of about seven digits on each line.
BYTES_PER_NODE = 44
SEED = 0


@click.command()
@click.option("--megabytes", type=click.IntRange(min=1), default=100, show_default=True)
@click.option("--repetitions", type=click.IntRange(min=1), default=3, show_default=True)
def main(megabytes: int, repetitions: int) -> None:
    """Print the least processor time of each reader, as a Markdown table."""
    gpmetis = shutil.which("gpmetis")
    if gpmetis is None:
        click.echo("METIS is skipped. Install it with: apt-get install metis", err=True)
    mesh = generate("mesh2d", megabytes * 10**6 // BYTES_PER_NODE, SEED)[0]
    graph = kahipy.Graph.from_csr(mesh.xadj, mesh.adjncy)
    click.echo(f"{graph.n} nodes, {graph.m} edges; {machine()}\n")
    click.echo("| File | MB | kahipy | METIS |\n|---|---|---|---|")
    writers: dict[str, tuple[str, Callable[[Path], None]]] = {
        "METIS, mesh order": ("graph", graph.write),
        "METIS, random order": ("graph", lambda path: _shuffled(graph).write(path)),
        "Matrix Market": ("mtx", lambda path: _write_pairs(path, graph, "{n} {n} {m}\n")),
        "PACE": ("gr", lambda path: _write_pairs(path, graph, "p tw {n} {m}\n")),
        "Edge list": ("txt", lambda path: _write_pairs(path, graph, "")),
    }
    with tempfile.TemporaryDirectory() as folder:
        for title, (suffix, write) in writers.items():
            write(path := Path(folder, f"mesh.{suffix}"))
            ours = min(_our_seconds(path, graph) for _ in range(repetitions))
            theirs = ""
            if gpmetis and suffix == "graph":
                theirs = f"{min(_metis_seconds(gpmetis, path) for _ in range(repetitions)):.2f} s"
            click.echo(f"| {title} | {path.stat().st_size / 1e6:.0f} | {ours:.2f} s | {theirs} |")


def _our_seconds(path: Path, expected: kahipy.Graph) -> float:
    started = time.process_time()
    graph = kahipy.read_graph(path)
    seconds = time.process_time() - started
    if (graph.n, graph.m) != (expected.n, expected.m):
        raise click.ClickException(f"{path.name} was misread as {graph}.")
    return seconds


def _metis_seconds(gpmetis: str, path: Path) -> float:
    """gpmetis reports the processor time of its reader, and -nooutput keeps writing out of that figure."""
    done = subprocess.run([gpmetis, "-nooutput", str(path), "2"], capture_output=True, text=True)
    if (figure := re.search(r"I/O:\s*([\d.]+)", done.stdout)) is None:
        raise click.ClickException(f"gpmetis reported no I/O time:\n{done.stdout}{done.stderr}")
    return float(figure[1])


def _shuffled(graph: kahipy.Graph) -> kahipy.Graph:
    """Our worst case: lists that need sorting, and a cache miss for each check of a reverse edge."""
    rng = np.random.default_rng(SEED)
    ids = rng.permutation(graph.n)
    ends = np.column_stack([ids[arc_tails(graph.xadj)], ids[graph.adjncy]])
    xadj, adjncy, weights = kahipy.Graph.from_edges(ends, graph.n)._arrays
    order = np.argsort(arc_tails(xadj) + rng.random(len(adjncy)) / 2)
    return kahipy.Graph(Arrays(xadj, adjncy[order], weights))


def _write_pairs(path: Path, graph: kahipy.Graph, header: str) -> None:
    ends = np.column_stack([arc_tails(graph.xadj), graph.adjncy]).astype(np.int64) + 1
    ends = ends[ends[:, 0] > ends[:, 1]].ravel()
    rows = format_rows(np.arange(0, len(ends) + 1, 2), ends)
    path.write_bytes(header.format(n=graph.n, m=graph.m).encode() + rows)


if __name__ == "__main__":
    main()
