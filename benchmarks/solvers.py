"""Time unmodified solvers with METIS and under with_kahipy: python -m benchmarks.solvers."""

import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
from functools import reduce
from pathlib import Path

import click
import numpy as np
import scipy.sparse as sp

import kahipy
from benchmarks.provenance import machine

HOST = Path(__file__).with_name("solver_host.py")
WRAPPER = Path(__file__).parent.parent / "bin" / "with_kahipy"
ONE_BLAS_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "BLIS_NUM_THREADS"), "1")
FIGURES = ("processor", "clock", "nonzeros")


@click.command()
@click.argument("graphs", nargs=-1, required=True)
@click.option("--cholmod", metavar="PYTHON", help="A Python that has scikit-sparse 0.4.")
@click.option("--mumps", metavar="PYTHON", help="A Python that has python-mumps.")
@click.option("--flags", default="", help="For with_kahipy, such as '--threads=2'.")
@click.option("--repetitions", type=click.IntRange(min=1), default=3, show_default=True)
def main(
    graphs: tuple[str, ...], cholmod: str | None, mumps: str | None, flags: str, repetitions: int
) -> None:
    """Order and factorise the shifted Laplacians of GRAPHS: files, or grids such as 50x50x50.

    Prints a Markdown table of the best of the repetitions. The start of with_kahipy is left out.
    """
    pythons = {name: python for name, python in (("CHOLMOD", cholmod), ("MUMPS", mumps)) if python}
    if not pythons:
        raise click.UsageError("give --cholmod or --mumps.")
    wrapper = [sys.executable, str(WRAPPER), *flags.split()]
    click.echo(f"{machine()}\n")
    click.echo(
        "| Solver | Matrix | With METIS | Processor time | Clock time | Nonzeros |\n|---|---"
        + "|--:" * 4
        + "|"
    )
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "graph.npz")
        for solver, python in pythons.items():
            rows = []
            for name in graphs:
                np.savez(path, *_arrays(name))
                host = [python, str(HOST), solver, path]
                runs = [[_measure(host), _measure(wrapper + host)] for _ in range(repetitions)]
                metis, ours = np.min(runs, axis=0)
                rows.append(ours / metis)
                _print_row(solver, Path(name).name.split(".")[0], f"{metis[0]:.2f} s", rows[-1].tolist())
            _print_row(
                solver, "Geometric mean", "", [*map(statistics.geometric_mean, zip(*rows, strict=True))]
            )


def _arrays(name: str) -> tuple[np.ndarray, np.ndarray]:
    if re.fullmatch(r"\d+(x\d+)+", name):
        paths = (sp.diags([1.0, 1.0], [-1, 1], (side, side)) for side in map(int, name.split("x")))
        grid = sp.csr_matrix(reduce(sp.kronsum, paths))
        return grid.indptr, grid.indices
    try:
        graph = kahipy.read_graph(name)
    except (kahipy.KahipyError, OSError) as error:
        raise click.ClickException(str(error)) from None
    return graph.xadj, graph.adjncy


def _measure(command: list[str]) -> list[float]:
    done = subprocess.run(command, env=os.environ | ONE_BLAS_THREAD, capture_output=True, text=True)
    if done.returncode or "made no call" in done.stderr:
        raise click.ClickException(f"{' '.join(command)} failed:\n{done.stderr}")
    return [json.loads(done.stdout)[figure] for figure in FIGURES]


def _print_row(solver: str, matrix: str, seconds: str, ratios: list[float]) -> None:
    click.echo(f"| {' | '.join([solver, matrix, seconds, *(f'{ratio:.2f}' for ratio in ratios)])} |")


if __name__ == "__main__":
    main()
