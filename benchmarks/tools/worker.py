"""One timed library call in a process of its own: worker CALL ARRAYS OUTPUT K IMBALANCE SEED [MODE].

It imports only the library that it calls, so that its time and memory are that library's.
"""

import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from instances.metis_file import Csr, Integers

KAHIP_MODES = {"fast": 0, "eco": 1, "strong": 2}


def _timed(call: Callable[[], ArrayLike]) -> tuple[ArrayLike, float]:
    start = time.perf_counter()
    return call(), time.perf_counter() - start


def _kahip_arrays(graph: Csr) -> tuple[Integers, ...]:
    return graph.weights, graph.xadj, np.ones_like(graph.adjncy), graph.adjncy


def _ablation(
    graph: Csr, k: int, imbalance: float, seed: int, preset: str, refiner: str
) -> tuple[ArrayLike, float]:
    from benchmarks.tools.ablation import without
    from kahipy import Graph
    from kahipy._core.stop import Stop
    from kahipy._search import Problem, solve
    from kahipy._search.presets import preset_named

    ours, reduced = Graph.from_csr(*graph), without(preset_named(preset), refiner)
    return _timed(lambda: np.asarray(solve(Problem(ours, k, imbalance), reduced, seed, Stop())))


def run(
    call: str, graph: Csr, k: int, imbalance: float, seed: int, mode: str = "strong"
) -> tuple[ArrayLike, float]:
    """The answer and the seconds that the solver took. The imbalance is a fraction."""
    if call == "ablation":
        return _ablation(graph, k, imbalance, seed, *mode.split("-"))
    settings = (k, imbalance, True, seed, KAHIP_MODES[mode])
    if call == "metis":
        from benchmarks.tools.metis import RecursiveBisection

        bisection = RecursiveBisection(seed)
        return bisection.separate(graph, k, imbalance), bisection.seconds
    if call in ("kahip-separator", "kahip-partition"):
        # The public wrapper copies the graph twice around these calls.
        from chszlablib import _kahip

        function = _kahip.node_separator if call == "kahip-separator" else _kahip.kaffpa
        arrays = _kahip_arrays(graph)
        return _timed(lambda: function(*arrays, *settings)[1])
    if call == "kahip-ordering":
        from chszlablib import _kahip

        return _timed(lambda: _kahip.node_ordering(graph.xadj, graph.adjncy, True, seed, KAHIP_MODES[mode]))
    if call == "kaffpa":
        import kahip

        lists = [array.tolist() for array in _kahip_arrays(graph)]
        return _timed(lambda: kahip.kaffpa(*lists, *settings)[1])
    from kahipy import Graph
    from kahipy._search.simple import partition_edges

    return _timed(partial(partition_edges, Graph.from_csr(*graph), k, imbalance, seed))


def main() -> None:
    call, arrays, output, k, imbalance, seed, *mode = sys.argv[1:]
    with np.load(arrays) as stored:
        graph = Csr(*stored.values())
    answer, seconds = run(call, graph, int(k), float(imbalance), int(seed), *mode)
    np.savez(output, answer=answer, seconds=seconds)


if __name__ == "__main__":
    main()
