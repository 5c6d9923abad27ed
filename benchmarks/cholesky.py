"""Time CHOLMOD's factorisation under our orders, METIS's and AMD's: python -m benchmarks.cholesky."""

import ctypes
import importlib
import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import click
import numpy as np
from numpy.typing import NDArray

import kahipy
from benchmarks.provenance import machine
from benchmarks.tools.metis import METIS_OK, load_library
from kahipy._graph.edges import arc_tails

Permutation = NDArray[np.integer]
PEERS = ("METIS", "AMD")
SUPERNODAL = 2
LARGEST_RESIDUAL = 1e-8


class Measurement(NamedTuple):
    ordering: float  # seconds
    factorisation: float
    nonzeros: int


class Problem:
    """The graph's Laplacian plus the identity, which is positive definite, in cvxopt's CHOLMOD."""

    def __init__(self, graph: kahipy.Graph) -> None:
        try:
            self._cvxopt = importlib.import_module("cvxopt")
        except ImportError:
            raise click.ClickException("CHOLMOD is missing. Install it with: pip install cvxopt") from None
        self._cholmod = importlib.import_module("cvxopt.cholmod")
        # One method: the given order, which CHOLMOD would otherwise compare with its own.
        self._cholmod.options.update(supernodal=SUPERNODAL, nmethods=1)
        tails, nodes = arc_tails(graph.xadj), np.arange(graph.n)
        below = tails > graph.adjncy
        values = np.append(np.full(graph.m, -1.0), np.diff(graph.xadj) + 1.0)
        rows, columns = np.append(tails[below], nodes), np.append(graph.adjncy[below], nodes)
        self._matrix = self._cvxopt.spmatrix(values.tolist(), rows.tolist(), columns.tolist())
        self.graph = graph

    def amd(self) -> Permutation:
        return np.array(importlib.import_module("cvxopt.amd").order(self._matrix)).ravel()

    def factorise(self, permutation: Permutation, repetitions: int) -> float:
        """The least time of the numeric phase, which is what a solver repeats."""
        factor = self._cholmod.symbolic(self._matrix, p=self._cvxopt.matrix(permutation.tolist()))
        seconds = min(
            _timed(partial(self._cholmod.numeric, self._matrix, factor))[1] for _ in range(repetitions)
        )
        solution = self._cvxopt.matrix(1.0, (self.graph.n, 1))  # each row sums to 1
        self._cholmod.solve(factor, solution)
        if np.abs(np.array(solution) - 1).max() > LARGEST_RESIDUAL:
            raise click.ClickException("CHOLMOD's solution is wrong.")
        return seconds


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False))
@click.option("--presets", default="fast,eco,strong", show_default=True)
@click.option("--repetitions", type=click.IntRange(min=1), default=3, show_default=True)
@click.option(
    "--most_operations", default=1e12, show_default=True, help="Larger factorisations are left out."
)
def main(files: tuple[str, ...], presets: str, repetitions: int, most_operations: float) -> None:
    """Print processor times for the graphs in FILES as a Markdown table. Set OMP_NUM_THREADS=1.

    The last columns say after how many factorisations a preset has paid for itself.
    """
    click.echo(f"{machine()}\n")
    click.echo("| Graph | Order | Nonzeros | Ordering | Factorisation | Against METIS | Against AMD |")
    click.echo("|---" * 7 + "|")
    for file in files:
        problem = Problem(kahipy.read_graph(file))
        orders: dict[str, Callable[[], Permutation]] = {
            "METIS": partial(_metis, problem.graph),
            "AMD": problem.amd,
        }
        orders |= {preset: partial(_ours, problem.graph, preset) for preset in presets.split(",")}
        measured: dict[str, Measurement] = {}
        for name, order in orders.items():
            own = measured[name] = _measure(problem, order, repetitions, most_operations)
            factorisation = f"{own.factorisation:.2f} s" if own.factorisation < math.inf else "left out"
            verdicts = ["" if name in PEERS else break_even(own, measured[peer]) for peer in PEERS]
            cells = [click.format_filename(file, shorten=True).split(".")[0], name, f"{own.nonzeros:,}"]
            click.echo(f"| {' | '.join([*cells, f'{own.ordering:.2f} s', factorisation, *verdicts])} |")


def break_even(own: Measurement, peer: Measurement) -> str:
    if math.inf in (own.factorisation, peer.factorisation):
        return ""
    if own.factorisation >= peer.factorisation:
        return "never"
    return str(max(math.ceil((own.ordering - peer.ordering) / (peer.factorisation - own.factorisation)), 1))


def _measure(
    problem: Problem, order: Callable[[], Permutation], repetitions: int, most_operations: float
) -> Measurement:
    permutation, seconds = _timed(order)
    counts = kahipy.evaluate_ordering(problem.graph, permutation)
    feasible = counts.operations <= most_operations
    factorisation = problem.factorise(permutation, repetitions) if feasible else math.inf
    return Measurement(seconds, factorisation, counts.factor_nonzeros)


def _ours(graph: kahipy.Graph, preset: str) -> Permutation:
    return kahipy.node_ordering(graph, preconfiguration=preset).permutation


def _metis(graph: kahipy.Graph) -> Permutation:
    library: ctypes.CDLL | None = load_library()
    if library is None:
        raise click.ClickException("METIS is missing. Install it with: apt-get install metis")
    n, xadj, adjncy = (np.array(part, np.int32) for part in ([graph.n], graph.xadj, graph.adjncy))
    permutation, inverse = np.empty((2, graph.n), np.int32)
    arguments = (n.ctypes, xadj.ctypes, adjncy.ctypes, None, None, permutation.ctypes, inverse.ctypes)
    if (status := library.METIS_NodeND(*arguments)) != METIS_OK:
        raise click.ClickException(f"METIS returned {status}.")
    return np.asarray(permutation)


def _timed(call: Callable[[], Any]) -> tuple[Any, float]:
    started = time.process_time()
    return call(), time.process_time() - started


if __name__ == "__main__":
    main()
