"""Order with METIS_NodeND and factorise once: python solver_host.py SOLVER GRAPH.npz.

It runs in the solver's own Python, which has scipy but need not have kahipy, and prints one JSON object.
"""

import importlib
import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp

SHIFT = 1e-3  # a larger one would let the factor's entries decay into slow subnormal numbers
LARGEST_ERROR = 1e-6

Factor = tuple[Callable[[Any], Any], Callable[[], int]]  # solves, and counts its nonzeros


def cholmod(matrix: Any) -> Factor:
    module = importlib.import_module("sksparse.cholmod")
    factor = module.cholesky(matrix, ordering_method="metis", mode="supernodal", use_long=False)
    return factor, lambda: int(np.count_nonzero(factor.L().data))


def mumps(matrix: Any) -> Factor:
    context = importlib.import_module("mumps").Context()
    context.set_matrix(matrix, symmetric=True)
    context.factor(ordering="metis", pivot_tol=0)
    return context.solve, lambda: int(context.factor_stats.nonzeros)


def processor_seconds() -> float:
    """With those of kahipy's worker, which is this process's only sibling."""
    ticks = 0
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            fields = path.read_text().rpartition(")")[2].split()
        except OSError:
            continue
        if int(fields[1]) == os.getppid() and int(path.parent.name) != os.getpid():
            ticks += int(fields[11]) + int(fields[12])
    return time.process_time() + ticks / os.sysconf("SC_CLK_TCK")


def main(solver: str, path: str) -> None:
    factorise, module = {"CHOLMOD": (cholmod, "sksparse.cholmod"), "MUMPS": (mumps, "mumps")}[solver]
    importlib.import_module(module)
    xadj, adjncy = np.load(path).values()
    n = len(xadj) - 1
    edges = sp.csc_matrix((np.ones(len(adjncy)), adjncy, xadj), (n, n))
    matrix = sp.csc_matrix(sp.diags(np.diff(xadj) + SHIFT) - edges)
    processor, clock = processor_seconds(), time.monotonic()
    solve, count = factorise(matrix)
    times = {"clock": time.monotonic() - clock, "processor": processor_seconds() - processor}
    if np.abs(solve(np.full(n, SHIFT)) - 1).max() > LARGEST_ERROR:
        sys.exit("the solution is wrong.")
    print(json.dumps(times | {"nonzeros": count()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
