"""METIS_ComputeVertexSeparator through ctypes, applied recursively for k > 2."""

import ctypes
import math
import time

import numpy as np

from instances.metis_file import Csr, Integers, induced

LIBRARY_NAMES = ("libmetis.so.5", "libmetis.so", "libmetis.dylib")
# From metis.h of release 5.1.
OPTION_COUNT, OPTION_SEED, OPTION_UFACTOR, METIS_OK = 40, 8, 16, 1
METIS_SEPARATOR = 2


def load_library() -> ctypes.CDLL | None:
    """The library, if there is one with 32-bit indices."""
    for name in LIBRARY_NAMES:
        try:
            library = ctypes.CDLL(name)
        except OSError:
            continue
        options = np.zeros(2 * OPTION_COUNT, dtype=np.int32)
        library.METIS_SetDefaultOptions(options.ctypes)
        if not options[OPTION_COUNT:].any():
            return library
    return None


class RecursiveBisection:
    """`seconds` counts the library's calls alone: cutting out subgraphs in numpy is not METIS's cost."""

    def __init__(self, seed: int) -> None:
        library = load_library()
        if library is None:
            raise OSError("libmetis is not installed")
        self._library = library
        self._seed = seed
        self.seconds = 0.0

    def separate(self, graph: Csr, k: int, imbalance: float) -> Integers:
        """Labels 0..k. The imbalance, a fraction, is spread evenly over the levels of the recursion."""
        if k == 2:
            return self._bisect(graph, imbalance)
        return self._split(graph, k, math.floor((1 + imbalance) * math.ceil(graph.weights.sum() / k)))

    def _split(self, graph: Csr, k: int, limit: int) -> Integers:
        total = int(graph.weights.sum())
        if k == 1 or total == 0:
            return np.zeros(graph.n, dtype=np.int32)
        # Separators above this level have left room, which the levels below may use.
        imbalance = (k * limit / total) ** (1 / math.ceil(math.log2(k))) - 1
        few, many = k // 2, k - k // 2
        sides = (
            self._bisect(graph, imbalance)
            if few == many
            else self._bisect_unevenly(graph, total // k, imbalance)
        )
        labels = np.full(graph.n, k, dtype=np.int32)
        for side, first, count in ((0, 0, few), (1, few, many)):
            inner = self._split(induced(graph, sides == side), count, limit)
            labels[sides == side] = np.where(inner == count, k, inner + first)
        return labels

    def _bisect_unevenly(self, graph: Csr, surplus: int, imbalance: float) -> Integers:
        """Leave side 0 lighter by `surplus`. METIS knows only equal halves, so add a ballast node."""
        xadj, weights = np.append(graph.xadj, graph.xadj[-1]), np.append(graph.weights, surplus)
        sides = self._bisect(Csr(xadj, graph.adjncy, weights), imbalance)
        return (np.array([1, 0, METIS_SEPARATOR])[sides] if sides[-1] == 1 else sides)[:-1]

    def _bisect(self, graph: Csr, imbalance: float) -> Integers:
        options = np.full(OPTION_COUNT, -1, dtype=np.int32)
        options[OPTION_SEED] = self._seed
        options[OPTION_UFACTOR] = max(1, math.floor(1000 * imbalance + 1e-6))
        sides = np.empty(graph.n, dtype=np.int32)
        count, size = np.array([graph.n], dtype=np.int32), np.zeros(1, dtype=np.int32)
        arrays = [
            count,
            *(np.ascontiguousarray(array, dtype=np.int32) for array in graph),
            options,
            size,
            sides,
        ]
        pointers = [ctypes.c_void_p(array.ctypes.data) for array in arrays]
        call = self._library.METIS_ComputeVertexSeparator
        start = time.perf_counter()
        status = call(*pointers)
        self.seconds += time.perf_counter() - start
        if status != METIS_OK:
            raise RuntimeError(f"METIS returned {status}")
        return sides
