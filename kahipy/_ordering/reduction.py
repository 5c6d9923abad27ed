"""Shrinking a graph before it is dissected, and carrying the ordering back."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from kahipy._core.csr import Csr
from kahipy._core.dtypes import NODE, NodeIds
from kahipy._ordering import rules
from kahipy._ordering.constraints import Constraints
from kahipy._ordering.shrink import shrink

Nodes = NodeIds

# By KaHIP's numbers.
RULES: tuple[Callable[[Csr, int], tuple[Nodes, Nodes]], ...] = (
    rules.simplicial_nodes,
    partial(rules.equal_neighbourhoods, adjacent=True),
    partial(rules.equal_neighbourhoods, adjacent=False),
    partial(rules.chains, keep_one=True),
    partial(rules.chains, keep_one=False),
    rules.triangles,
)

GONE = -1
NO_NODES = np.empty(0, NODE)
# The rules run again while a round leaves at most this share of the nodes, so the total time is linear.
WORTH_ANOTHER_ROUND = 0.9
# A row is dense with this many times more entries than both the average and the square root of n.
DENSE_FACTOR = 10


class Reduction:
    """`graph` is what remains to be ordered. A node's weight there is the number of rows it stands for."""

    def __init__(
        self, graph: Csr, rule_numbers: Sequence[int], constraints: Constraints | None = None
    ) -> None:
        self._fixed = len(constraints.last) if constraints else 0  # they keep the highest ids
        self.graph = graph
        # For each step, every node's id in the next graph, and the nodes that go first and last.
        self._steps: list[tuple[Nodes, Nodes, Nodes]] = []
        if constraints and (ids := constraints.merged_ids()) is not None:
            self._renumber(ids, int(ids.max()) + 1, NO_NODES, NO_NODES)
        while self.graph.n:
            before = self.graph.n
            for number in rule_numbers:
                self._apply(*RULES[number](self.graph, self.graph.n - self._fixed), last=NO_NODES)
            if self.graph.n > WORTH_ANOTHER_ROUND * before:
                self._set_dense_rows_aside()
                break

    def expand(self, order: Nodes) -> NDArray[np.intp]:
        """The permutation of the input that an order of the free nodes of `graph` stands for."""
        ranks = np.arange(self.graph.n, dtype=np.int64)
        ranks[order] = np.arange(len(order))
        lowest, highest = 0, self.graph.n
        for new_id, first, last in reversed(self._steps):
            ranks = np.append(ranks, 0)[new_id]  # the extra entry serves GONE
            ranks[first] = np.arange(lowest - len(first), lowest)
            ranks[last] = np.arange(highest, highest + len(last))
            lowest, highest = lowest - len(first), highest + len(last)
        # Sorting rank and id as one number is faster than a stable sort.
        return (np.sort((ranks - lowest) << 32 | np.arange(len(ranks))) & 0xFFFFFFFF).astype(np.intp)

    def set_aside(self, nodes: Nodes) -> None:
        """These nodes of `graph` leave it and come last, the densest at the end."""
        if not len(nodes):
            return
        into = np.arange(self.graph.n, dtype=NODE)
        into[nodes] = GONE
        degrees = np.diff(self.graph.arrays()[0])[nodes]
        self._apply(into, NO_NODES, nodes[np.argsort(degrees, kind="stable")])

    def _apply(self, into: Nodes, first: Nodes, last: Nodes) -> None:
        stays = into == np.arange(self.graph.n, dtype=NODE)
        count = int(np.count_nonzero(stays))
        if count == self.graph.n:
            return
        new_id = np.where(into == GONE, NODE(GONE), np.cumsum(stays, dtype=NODE)[into] - 1)
        self._renumber(new_id, count, first, last)

    def _renumber(self, new_id: Nodes, count: int, first: Nodes, last: Nodes) -> None:
        weights = self.graph.arrays()[2].copy()
        weights[first] = 0
        merged = np.bincount(new_id + 1, weights, count + 1)[1:].astype(np.int64)
        self.graph = shrink(self.graph, new_id, merged)
        self._steps.append((new_id, first, last))

    def _set_dense_rows_aside(self) -> None:
        """They would end up last anyway, and every step on the way would scan them."""
        degrees = np.diff(self.graph.arrays()[0])
        dense = np.flatnonzero(
            degrees > DENSE_FACTOR * max(math.sqrt(self.graph.n), 2 * self.graph.m / self.graph.n)
        )
        self.set_aside(dense[dense < self.graph.n - self._fixed].astype(NODE))
