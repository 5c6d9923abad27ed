"""Recover blocks from a bare separator, which is all that KaHIP's library call returns."""

import heapq

import numpy as np

from instances.metis_file import Csr, Integers, induced


def pack_components(graph: Csr, separator: Integers, k: int, limit: int) -> Integers | None:
    """Labels whose blocks are unions of the components left by the separator.

    For k = 2 the blocks respect the limit if any can. For larger k, None means that greedy packing failed.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    outside = np.ones(graph.n, dtype=bool)
    outside[separator] = False
    rest = induced(graph, outside)
    adjacency = csr_array((np.ones(len(rest.adjncy)), rest.adjncy, rest.xadj), shape=(rest.n, rest.n))
    components = connected_components(adjacency)[1]
    sizes = np.bincount(components, rest.weights).astype(np.int64).tolist()
    blocks, heaviest = _largest_first(sizes, k)
    if heaviest > limit:
        if k != 2:
            return None
        blocks = _evenest_halves(sizes)
    labels = np.full(graph.n, k, dtype=np.int32)
    labels[outside] = np.array(blocks, dtype=np.int32)[components]
    return labels


def _largest_first(sizes: list[int], k: int) -> tuple[list[int], int]:
    loads = [(0, block) for block in range(k)]
    blocks = [0] * len(sizes)
    for item in sorted(range(len(sizes)), key=sizes.__getitem__, reverse=True):
        load, blocks[item] = loads[0]
        heapq.heapreplace(loads, (load + sizes[item], blocks[item]))
    return blocks, max(loads)[0]


def _evenest_halves(sizes: list[int]) -> list[int]:
    # Bit s of sums[i] says that some of the first i items weigh s together, for s up to half the total.
    half = (2 << sum(sizes) // 2) - 1
    sums = [1]
    for size in sizes:
        sums.append((sums[-1] | sums[-1] << size) & half)
    wanted = sums[-1].bit_length() - 1
    blocks = [0] * len(sizes)
    for item in reversed(range(len(sizes))):
        if not sums[item] >> wanted & 1:
            blocks[item] = 1
            wanted -= sizes[item]
    return blocks
