"""What a solver demands of an order: nodes that come last, and rows that must follow a partner."""

import numpy as np
from numpy.typing import NDArray

from kahipy._core.csr import Csr
from kahipy._core.dtypes import NODE, NodeIds
from kahipy._ordering import fill
from kahipy._ordering.pairing import partners


class Constraints:
    """Each pair is ordered as one node, and the last nodes are only seen as neighbours."""

    def __init__(
        self, graph: Csr, last: NodeIds | None = None, zero_diagonal: NDArray[np.bool_] | None = None
    ) -> None:
        self._graph = graph
        self.last = np.empty(0, NODE) if last is None else last
        self._is_last = np.zeros(graph.n, bool)
        self._is_last[self.last] = True
        self._leaders = self._followers = np.empty(0, NODE)
        self.unpaired = 0  # rows with a zero diagonal that have no partner
        if zero_diagonal is not None:
            partner = partners(graph, zero_diagonal.view(np.uint8), self._is_last.view(np.uint8))
            rows = np.flatnonzero(zero_diagonal & (partner >= 0)).astype(NODE)
            self._followers = rows[~zero_diagonal[partner[rows]] | (partner[rows] < rows)]
            self._leaders = partner[self._followers]
            self.unpaired = int(np.count_nonzero(zero_diagonal & ~self._is_last)) - len(rows)

    def merged_ids(self) -> NodeIds | None:
        """One id for each pair, and the highest ids for the last nodes. None if nothing would change."""
        if not (len(self.last) or len(self._followers)):
            return None
        keeps_id = ~self._is_last
        keeps_id[self._followers] = False
        ids = np.cumsum(keeps_id, dtype=NODE) - 1
        ids[self._followers] = ids[self._leaders]
        ids[self.last] = np.count_nonzero(keeps_id) + np.arange(len(self.last))
        return ids

    def impose(self, permutation: NDArray[np.intp]) -> NDArray[np.intp]:
        """Finish an order in which the pairs are together. Each subtree before the last nodes is a range."""
        order = permutation[~self._is_last[permutation]].astype(NODE)
        position = np.empty(self._graph.n, NODE)
        position[order] = np.arange(len(order), dtype=NODE)
        places = position[self._leaders], position[self._followers]
        order[np.minimum(*places)], order[np.maximum(*places)] = self._leaders, self._followers
        order = order[fill.postorder(fill.parents(self._graph, order))]
        return np.append(order, self.last).astype(np.intp)
