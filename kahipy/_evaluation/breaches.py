"""Which constraints a labelling breaks. The check of each result and the evaluator share this."""

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import BLOCK, Labels
from kahipy._evaluation.components import piece_roots
from kahipy._evaluation.terms import Terms
from kahipy._graph import Graph
from kahipy._search.constraints import FREE


def breaches(graph: Graph, labels: Labels, k: int, terms: Terms) -> dict[str, str | None]:
    """For each constraint that the user has set, by its flag: what is wrong, or None if it holds."""
    constraints = terms.constraints
    found: dict[str, str | None] = {}
    if constraints.connected:
        firsts = piece_firsts(graph, labels, k)
        pieces = np.bincount(labels[firsts], minlength=1)
        found["connected"] = None
        if pieces[block := pieces.argmax()] > 1:
            apart = terms.listed(graph, firsts[labels[firsts] == block][:2])
            found["connected"] = f"block {block} has {pieces[block]} components, and {apart} lie apart"
    if (fixed := constraints.fixed) is not None:
        found["fixed_nodes"] = None
        if (moved := np.flatnonzero((fixed != FREE) & (fixed != labels))).size:
            first, *others = moved
            found["fixed_nodes"] = (
                f"{terms.listed(graph, first)} is fixed to {_place(fixed[first], k)}, but lies in "
                + _place(labels[first], k)
                + (f" (also misplaced: {terms.listed(graph, others)})" if others else "")
            )
    if constraints.protected is not None:
        cut = np.flatnonzero(constraints.protected & (labels == k))
        found["protected_nodes"] = f"the separator holds {terms.listed(graph, cut)}" if cut.size else None
    return found


def overload(weights: list[int], limits: list[int], terms: Terms) -> str | None:
    """What is wrong with the block that exceeds its limit by most, if any does."""
    block = max(range(len(weights)), key=lambda block: weights[block] - limits[block], default=None)
    if block is None or weights[block] <= limits[block]:
        return None
    amount = terms.weight_unit.amount
    return f"block {block} weighs {amount(weights[block])}, and the limit is {amount(limits[block])}"


def piece_firsts(graph: Graph, labels: Labels, k: int) -> NDArray[np.intp]:
    """The first node of each component of each block."""
    roots = piece_roots(graph._arrays.xadj, graph._arrays.adjncy, labels)
    return np.flatnonzero((roots == np.arange(graph.n)) & (labels != k))


def component_labels(graph: Graph, is_cut: NDArray[np.bool_]) -> tuple[Labels, int]:
    """A block for each component that is left, in the order of their first nodes; and their number."""
    roots = piece_roots(graph._arrays.xadj, graph._arrays.adjncy, is_cut.astype(BLOCK))
    is_first = (roots == np.arange(graph.n)) & ~is_cut
    k = int(np.count_nonzero(is_first))
    return np.where(is_cut, k, np.cumsum(is_first)[roots] - 1).astype(BLOCK), k


def _place(label: int, k: int) -> str:
    return "the separator" if label == k else f"block {label}"
