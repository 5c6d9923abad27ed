"""The gate that every separator passes before it is returned or written."""

import numpy as np
from numpy.typing import NDArray

from kahipy._api.result import SeparatorResult
from kahipy._core.balance import Share
from kahipy._core.dtypes import BLOCK, Labels
from kahipy._errors import InfeasibleError, KahipyError
from kahipy._evaluation.breaches import breaches, overload
from kahipy._evaluation.contradictions import graph_components
from kahipy._evaluation.recount import crossing_edges, label_weights
from kahipy._evaluation.terms import PLAIN, Terms, total_weight
from kahipy._files.findings import counted
from kahipy._graph import Graph
from kahipy._search.constraints import FREE
from kahipy._search.reductions import group_sums
from kahipy._warn import warn


def verified_result(
    graph: Graph,
    labels: Labels,
    k: int,
    limits: list[int] | None,
    seconds: float,
    terms: Terms = PLAIN,
    threads: int = 1,
) -> SeparatorResult:
    """Recount `labels` in linear time and wrap them. Without limits, the balance is not checked.

    A search that finds nothing feasible leaves fixed or protected nodes in the separator. All else is a bug.
    """
    if labels.shape != (graph.n,) or (graph.n and not 0 <= labels.min() <= labels.max() <= k):
        raise _bug(f"it does not give each of the {graph.n} nodes a label from 0 to {k}")
    labels = np.array(labels, dtype=BLOCK)
    xadj, adjncy, node_weights = graph._arrays
    crossing, tail, head = crossing_edges(xadj, adjncy, labels, k, threads)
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
            f"In the best attempt, {'; '.join(broken.values())}. Allow {terms.more_room} or more time, or "
            "free some nodes."
        )
    return SeparatorResult(graph, labels, weights, limits, seconds, terms)


def warn_of_prospects(graph: Graph, k: int, terms: Terms) -> None:
    """What will go into the separator whatever the search does."""
    limit, weights = terms.constraints.block_limit, graph._arrays.node_weights
    if limit is not None and graph.n and limit < weights.min():
        warn(f"the block limit is {terms.weight_unit.amount(limit)}, so no node fits a block.")
    if terms.constraints.connected and not terms.constraints.any_k:
        _warn_of_lost_components(graph, k, terms, _spare_components(graph, k, terms))


def warn_of_surprises(result: SeparatorResult, min_block_size: Share = 0) -> None:
    """What is legal in a final result, but perhaps not what the user had in mind."""
    graph, k, terms = result._graph, result.k, result._terms
    if terms.constraints.any_k:
        return
    if not terms.constraints.may_be_empty:
        _warn_of_small_blocks(result, min_block_size)
    if terms.constraints.connected:
        # How many blocks a large component needs, and so leaves to the others, only the search can tell.
        component, stays = graph_components(graph, k, terms)
        is_lost = stays & ~np.isin(component, component[result.labels != k])
        if is_lost.sum() > _spare_components(graph, k, terms).sum():
            _warn_of_lost_components(graph, k, terms, is_lost)


def _warn_of_small_blocks(result: SeparatorResult, min_block_size: Share) -> None:
    k, n, terms = result.k, len(result.labels), result._terms
    empty = 0 if all(result._block_units) else int((np.bincount(result.labels, minlength=k)[:k] == 0).sum())
    if empty:
        reason = (
            "the graph has fewer nodes than blocks"
            if n < k
            else "no separator was found that leaves a node in every block"
        )
        warn(f"{empty} of {k} blocks {'is' if empty == 1 else 'are'} empty: {reason}.")
    weights = result._block_units
    minima = terms.constraints.minima(total_weight(result._graph), k, min_block_size)
    block = max(range(k), key=lambda block: minima[block] - weights[block])
    # A minimum of 1 asks for no more than the warning above has covered.
    if weights[block] < minima[block] and not (empty and minima[block] == 1):
        which = "the lightest block" if terms.constraints.shares is None else f"block {block}"
        weight, minimum = map(terms.weight_unit.amount, (weights[block], minima[block]))
        warn(
            f"min_block_size was not met: {which} weighs {weight} and the minimum is {minimum}. "
            "The separator is valid all the same."
        )


def _spare_components(graph: Graph, k: int, terms: Terms) -> NDArray[np.bool_]:
    """The nodes beyond the k components that hold fixed or protected nodes, or else cost most."""
    constraints = terms.constraints
    component, stays = graph_components(graph, k, terms)
    roots = np.flatnonzero(stays & (component == np.arange(graph.n)))
    costs = graph._arrays.node_weights if constraints.costs is None else constraints.costs
    is_needed = np.zeros(graph.n, np.bool_)
    if constraints.fixed is not None:
        is_needed[component[constraints.fixed != FREE]] = True
    if constraints.protected is not None:
        is_needed[component[constraints.protected]] = True
    order = np.lexsort((-group_sums(component, costs, graph.n)[roots], ~is_needed[roots]))
    return np.isin(component, roots[order[k:]])


def _warn_of_lost_components(graph: Graph, k: int, terms: Terms, is_lost: NDArray[np.bool_]) -> None:
    component, stays = graph_components(graph, k, terms)
    is_root, lost = stays & (component == np.arange(graph.n)), np.flatnonzero(is_lost)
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
