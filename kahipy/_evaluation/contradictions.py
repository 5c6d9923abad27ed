"""Constraints that plainly cannot all hold. The search takes for granted that these were refused."""

from collections import deque

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kahipy._core.dtypes import BLOCK, WEIGHT, Labels, NodeIds
from kahipy._errors import InfeasibleError
from kahipy._evaluation.components import piece_roots
from kahipy._evaluation.terms import Terms
from kahipy._graph import Graph
from kahipy._search.constraints import FREE


def refuse_contradictions(graph: Graph, limits: list[int], terms: Terms) -> None:
    """Raise an InfeasibleError that names the nodes."""
    if terms.constraints.fixed is None and terms.constraints.protected is None:
        return
    kept = KeptNodes(graph, limits, terms)
    fault = kept.cut_anyway() or kept.joined_blocks() or kept.too_heavy()
    if fault is None and terms.constraints.connected and not terms.constraints.any_k:
        fault = kept.scattered()
    if fault is not None:
        raise InfeasibleError(f"the constraints contradict each other: {fault}")


def graph_components(graph: Graph, k: int, terms: Terms) -> tuple[NodeIds, NDArray[np.bool_]]:
    """The root of each node's component once those fixed to the separator are gone, and which nodes stay."""
    fixed = terms.constraints.fixed
    stays = np.ones(graph.n, np.bool_) if fixed is None else fixed != k
    return piece_roots(graph._arrays.xadj, graph._arrays.adjncy, stays.astype(BLOCK)), stays


class KeptNodes:
    """The nodes that must stay out of the separator. Adjacent ones share a block, so they form groups."""

    def __init__(self, graph: Graph, limits: list[int], terms: Terms) -> None:
        self._graph, self._limits, self._terms = graph, limits, terms
        self._k = len(limits)
        fixed, protected = terms.constraints.fixed, terms.constraints.protected
        self._fixed: Labels = np.full(graph.n, FREE, BLOCK) if fixed is None else fixed
        self._is_protected = np.zeros(graph.n, np.bool_) if protected is None else protected
        in_block = (self._fixed != FREE) & (self._fixed != self._k)
        self._anchors = np.flatnonzero(in_block)
        self._is_kept = in_block | self._is_protected
        self._group = piece_roots(graph._arrays.xadj, graph._arrays.adjncy, self._is_kept.astype(BLOCK))
        block_of_group = np.full(graph.n, FREE, BLOCK)
        block_of_group[self._group[self._anchors]] = self._fixed[self._anchors]
        self._block = block_of_group[self._group]  # FREE unless a node of its group is fixed

    def cut_anyway(self) -> str | None:
        both = np.flatnonzero(self._is_protected & (self._fixed == self._k))
        return (
            f"{self._listed(both)} cannot be both protected and fixed to the separator."
            if both.size
            else None
        )

    def joined_blocks(self) -> str | None:
        torn = self._anchors[self._block[self._anchors] != self._fixed[self._anchors]]
        if not torn.size:
            return None
        first, *chain, last = self._path_to_other_block(int(torn[0]))
        link = f"the protected {self._listed(chain)} would join them" if chain else "they are neighbours"
        return (
            f"{self._listed(first)} is fixed to block {self._fixed[first]} and {self._listed(last)} to block "
            f"{self._fixed[last]}, but {link}."
        )

    def too_heavy(self) -> str | None:
        loads = self._weights_by(self._block, self._block != FREE, self._k).tolist()
        for block, (load, limit) in enumerate(zip(loads, self._limits, strict=True)):
            if load > limit:
                return self._excess(f"block {block} must hold", self._block == block, "its limit is", limit)
        loads = self._weights_by(self._group, self._is_kept, self._graph.n)
        if int(loads.max(initial=0)) > (limit := max(self._limits)):
            members = self._group == loads.argmax()
            return self._excess("one block must hold the protected", members, "no limit is above", limit)
        if int(loads.sum()) > (room := sum(self._limits)) and not self._terms.constraints.any_k:
            return self._excess("the blocks must hold", self._is_kept, "their limits sum to", room)
        return None

    def scattered(self) -> str | None:
        """A connected block lies in one component of the graph."""
        component, _ = graph_components(self._graph, self._k, self._terms)
        anchors = self._anchors
        _, firsts, block_of_anchor = np.unique(self._fixed[anchors], return_index=True, return_inverse=True)
        leaders = anchors[firsts]
        if (apart := np.flatnonzero(component[anchors] != component[leaders[block_of_anchor]])).size:
            pair = [leaders[block_of_anchor[apart[0]]], anchors[apart[0]]]
            return (
                f"block {self._fixed[pair[0]]} must be connected, but no path outside the separator can join "
                f"its fixed {self._listed(pair)}."
            )
        others = np.flatnonzero(self._is_protected & ~np.isin(component, component[leaders]))
        leaders = np.append(leaders, others[np.unique(component[others], return_index=True)[1]])
        if len(leaders) > self._k:
            return (
                f"{self._listed(np.sort(leaders))} are fixed to different blocks or kept in different "
                f"components of the graph, so they need {len(leaders)} connected blocks, but k is {self._k}."
            )
        return None

    def _path_to_other_block(self, start: int) -> list[int]:
        """Two nodes of its group that are fixed to different blocks, with only protected ones between."""
        xadj, adjncy, _ = self._graph._arrays
        block, before, queue = self._fixed[start], {start: start}, deque([start])
        while self._fixed[v := queue.popleft()] in (FREE, block):
            for u in adjncy[xadj[v] : xadj[v + 1]].tolist():
                if self._is_kept[u] and u not in before:
                    before[u] = v
                    queue.append(u)
        path = [v]
        while self._fixed[path[-1]] != block:
            path.append(before[path[-1]])
        return path if path[0] < path[-1] else path[::-1]

    def _weights_by(self, keys: NodeIds, chosen: NDArray[np.bool_], count: int) -> NDArray[np.int64]:
        sums = np.zeros(count, WEIGHT)
        np.add.at(sums, keys[chosen], self._graph._arrays.node_weights[chosen])
        return sums

    def _excess(self, duty: str, members: NDArray[np.bool_], bound: str, limit: int) -> str:
        amount = self._terms.weight_unit.amount
        weight = int(self._graph._arrays.node_weights[members].sum())
        return (
            f"{duty} {self._listed(np.flatnonzero(members))}, of weight {amount(weight)}, but {bound} "
            f"{amount(limit)}. Allow {self._terms.more_room}, or free some nodes."
        )

    def _listed(self, nodes: ArrayLike) -> str:
        return self._terms.listed(self._graph, nodes)
