"""Linear-time recounts of a labelling. They share no code with the search, which they judge."""

from functools import partial

import numpy as np

from kahipy._core.dtypes import WEIGHT
from kahipy._core.stop import Stop
from kahipy._parallel.pool import ThreadPool

from kahipy._core.typedefs cimport NONE, arc_t, block_t, node_t, weight_t

LEAST_RANGE = 300_000  # arcs for one task, which starts a thread


def label_weights(const weight_t[::1] node_weights, const block_t[::1] labels, block_t k):
    """The weight under each label from 0 to k, which are the only labels there may be."""
    totals = np.zeros(k + 1, dtype=WEIGHT)
    cdef weight_t[::1] total = totals
    cdef node_t v
    cdef block_t label = 0
    cdef weight_t run = 0  # a sum in memory would make each node wait for the last
    with nogil:
        for v in range(labels.shape[0]):
            if labels[v] != label:
                total[label] += run
                label, run = labels[v], 0
            run += node_weights[v]
        total[label] += run
    return totals


def crossing_edges(xadj, adjncy, labels, block_t k, int threads=1):
    """How many edges join two blocks, and the ends of the first of them. Label k is no block."""
    n, ranges = len(labels), max(min(len(adjncy) // LEAST_RANGE, 4 * threads), 1)
    count = partial(crossing_arcs, xadj, adjncy, labels, k)
    tasks = [partial(count, n * i // ranges, n * (i + 1) // ranges) for i in range(ranges)]
    with ThreadPool(threads, Stop()) as pool:
        found = pool.map(tasks)
    return sum(each[0] for each in found) // 2, *next((each[1:] for each in found if each[0]), (NONE, NONE))


def crossing_arcs(
    const arc_t[::1] xadj, const node_t[::1] adjncy, const block_t[::1] labels, block_t k, node_t first, node_t last
):
    cdef arc_t arc, count = 0
    cdef node_t u, v, tail = NONE, head = NONE
    with nogil:
        for v in range(first, last):
            if labels[v] == k:
                continue
            for arc in range(xadj[v], xadj[v + 1]):
                u = adjncy[arc]
                if labels[u] != labels[v] and labels[u] != k:
                    if count == 0:
                        tail, head = v, u
                    count += 1
    return count, tail, head
