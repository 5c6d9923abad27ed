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
    blocks = _largest_first(sizes, k, limit) or _fullest_first(sizes, k, limit)
    if k > 2 and np.bincount(np.array(blocks, dtype=np.int32), sizes, k).max() > limit:
        return None
    labels = np.full(graph.n, k, dtype=np.int32)
    labels[outside] = np.array(blocks, dtype=np.int32)[components]
    return labels


def _descending(sizes: list[int]) -> list[int]:
    return sorted(range(len(sizes)), key=sizes.__getitem__, reverse=True)


def _largest_first(sizes: list[int], k: int, limit: int) -> list[int] | None:
    """Put each item into the lightest block, which keeps the blocks even."""
    loads = [(0, block) for block in range(k)]
    blocks = [0] * len(sizes)
    for item in _descending(sizes):
        load, blocks[item] = loads[0]
        heapq.heapreplace(loads, (load + sizes[item], blocks[item]))
    return blocks if max(loads)[0] <= limit else None


def _fullest_first(sizes: list[int], k: int, limit: int) -> list[int]:
    """Fill one block after another as full as it can be around the largest item. The last takes the rest."""
    last = k - 1
    blocks = [last] * len(sizes)
    for block in range(last):
        if left := [item for item in _descending(sizes) if blocks[item] == last]:
            for item in [left[0], *_heaviest_subset(sizes, left[1:], max(limit - sizes[left[0]], 0))]:
                blocks[item] = block
    return blocks


def _heaviest_subset(sizes: list[int], items: list[int], room: int) -> list[int]:
    # Bit s of sums[i] says that some of the first i items weigh s together.
    sums, fitting = [1], (2 << room) - 1
    for item in items:
        sums.append((sums[-1] | sums[-1] << sizes[item]) & fitting)
    wanted = sums.pop().bit_length() - 1
    chosen = []
    for item, without in zip(reversed(items), reversed(sums), strict=True):
        if not without >> wanted & 1:
            chosen.append(item)
            wanted -= sizes[item]
    return chosen
