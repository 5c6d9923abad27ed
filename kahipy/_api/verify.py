"""The gate that every separator passes before it is returned or written."""

import numpy as np

from kahipy._api.result import SeparatorResult
from kahipy._core.dtypes import BLOCK, Labels
from kahipy._errors import KahipyError
from kahipy._evaluation.recount import crossing_edges, label_weights
from kahipy._graph import Graph
from kahipy._warn import warn


def verified_result(
    graph: Graph, labels: Labels, k: int, block_limit: int | None, seconds: float
) -> SeparatorResult:
    """Recount `labels` in linear time and wrap them. A limit of None leaves the balance unchecked."""
    if labels.shape != (graph.n,) or (graph.n and not 0 <= labels.min() <= labels.max() <= k):
        raise _bug(f"it does not give each of the {graph.n} nodes a label from 0 to {k}")
    labels = np.array(labels, dtype=BLOCK)
    xadj, adjncy, node_weights = graph._arrays
    crossing, tail, head = crossing_edges(xadj, adjncy, labels, k)
    if crossing:
        raise _bug(f"an edge joins blocks {labels[tail]} and {labels[head]}")
    weights = label_weights(node_weights, labels, k)
    heaviest = int(weights[:k].max())
    if block_limit is not None and heaviest > block_limit:
        raise _bug(f"a block weighs {heaviest} and the limit is {block_limit}")
    return SeparatorResult(graph, labels, weights, block_limit, seconds)


def warn_of_small_blocks(result: SeparatorResult, block_minimum: int) -> None:
    """Say so if blocks are empty, or lighter than the weight that min_block_size asks for."""
    k, n = result.k, len(result.labels)
    empty = int(np.count_nonzero(np.bincount(result.labels, minlength=k)[:k] == 0))
    if empty:
        reason = (
            "the graph has fewer nodes than blocks"
            if n < k
            else "no separator was found that leaves a node in every block"
        )
        warn(f"{empty} of {k} blocks {'is' if empty == 1 else 'are'} empty: {reason}.")
    lightest = int(result.block_weights.min())
    # A minimum of 1 asks for no more than the warning above has covered.
    if lightest < block_minimum and not (empty and block_minimum == 1):
        warn(
            f"min_block_size was not met: the lightest block weighs {lightest} and the minimum is "
            f"{block_minimum}. The separator is valid all the same."
        )


def _bug(fault: str) -> KahipyError:
    return KahipyError(
        f"the computed separator failed verification: {fault}. "
        "This is a bug in kahipy; please report it with the graph and the options."
    )
