"""The gate that every separator passes before it is returned or written."""

import numpy as np

from kahipy._api.result import SeparatorResult
from kahipy._core.balance import Share
from kahipy._core.dtypes import BLOCK, Labels
from kahipy._errors import InfeasibleError, KahipyError
from kahipy._evaluation.breaches import breaches, overload
from kahipy._evaluation.contradictions import graph_components
from kahipy._evaluation.recount import crossing_edges, label_weights
from kahipy._evaluation.terms import PLAIN, Terms
from kahipy._files.findings import counted
from kahipy._graph import Graph
from kahipy._warn import warn


def verified_result(
    graph: Graph, labels: Labels, k: int, limits: list[int] | None, seconds: float, terms: Terms = PLAIN
) -> SeparatorResult:
    """Recount `labels` in linear time and wrap them. Without limits, the balance is not checked.

    A search that finds nothing feasible leaves fixed or protected nodes in the separator. All else is a bug.
    """
    if labels.shape != (graph.n,) or (graph.n and not 0 <= labels.min() <= labels.max() <= k):
        raise _bug(f"it does not give each of the {graph.n} nodes a label from 0 to {k}")
    labels = np.array(labels, dtype=BLOCK)
    xadj, adjncy, node_weights = graph._arrays
    crossing, tail, head = crossing_edges(xadj, adjncy, labels, k)
    if crossing:
        raise _bug(f"an edge joins blocks {labels[tail]} and {labels[head]}")
    weights = label_weights(node_weights, labels, k)
    if limits is not None and (fault := overload(weights[:k].tolist(), limits, terms)):
        raise _bug(fault)
    broken = {flag: fault for flag, fault in breaches(graph, labels, k, terms).items() if fault}
    if "connected" in broken:
        raise _bug(broken["connected"])
    if broken:
        blocks = "connected blocks" if terms.constraints.connected else "blocks"
        raise InfeasibleError(
            f"no separator was found that keeps {' and '.join(broken)} with {blocks} within their limits. "
            f"In the best attempt, {'; '.join(broken.values())}. Allow more imbalance or more time, or "
            "free some nodes."
        )
    return SeparatorResult(graph, labels, weights, limits, seconds, terms)


def warn_of_surprises(result: SeparatorResult, min_block_size: Share = 0) -> None:
    """What is legal in a final result, but perhaps not what the user had in mind."""
    _warn_of_small_blocks(result, min_block_size)
    if result._terms.constraints.connected:
        _warn_of_lost_components(result)


def _warn_of_small_blocks(result: SeparatorResult, min_block_size: Share) -> None:
    k, n, terms = result.k, len(result.labels), result._terms
    empty = int(np.count_nonzero(np.bincount(result.labels, minlength=k)[:k] == 0))
    if empty:
        reason = (
            "the graph has fewer nodes than blocks"
            if n < k
            else "no separator was found that leaves a node in every block"
        )
        warn(f"{empty} of {k} blocks {'is' if empty == 1 else 'are'} empty: {reason}.")
    weights = result._block_units
    _, minima = terms.bounds(result._graph, k, min_block_size=min_block_size)
    block = max(range(k), key=lambda block: minima[block] - weights[block])
    # A minimum of 1 asks for no more than the warning above has covered.
    if weights[block] < minima[block] and not (empty and minima[block] == 1):
        which = "the lightest block" if terms.constraints.shares is None else f"block {block}"
        weight, minimum = map(terms.weight_unit.amount, (weights[block], minima[block]))
        warn(
            f"min_block_size was not met: {which} weighs {weight} and the minimum is {minimum}. "
            "The separator is valid all the same."
        )


def _warn_of_lost_components(result: SeparatorResult) -> None:
    """How many blocks a large component needs, and so leaves to the others, only the search can tell."""
    graph, terms = result._graph, result._terms
    component, stays = graph_components(graph, result.k, terms)
    is_root = stays & (component == np.arange(graph.n))
    has_block = np.zeros(graph.n, np.bool_)
    has_block[component[result.labels != result.k]] = True
    lost = np.flatnonzero(stays & ~has_block[component])
    if lost.size and (components := int(is_root.sum())) > 1:
        warn(
            f"connected blocks force {counted(lost.size, 'node')} into the separator: no block is left for "
            f"{is_root[lost].sum()} of the graph's {components} components, with {terms.listed(graph, lost)}."
        )


def _bug(fault: str) -> KahipyError:
    return KahipyError(
        f"the computed separator failed verification: {fault}. "
        "This is a bug in kahipy; please report it with the graph and the options."
    )
