"""What a separator is judged by, beside its graph, k and the imbalance."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kahipy._core.balance import Share, balance
from kahipy._core.dtypes import Labels
from kahipy._graph import Graph
from kahipy._graph.units import WHOLE, Unit
from kahipy._search.constraints import UNCONSTRAINED, Constraints

MOST_NAMED = 5


class Terms(NamedTuple):
    """The constraints, and how the user speaks of weights, costs and nodes."""

    constraints: Constraints = UNCONSTRAINED
    weight_unit: Unit = WHOLE
    cost_unit: Unit = WHOLE  # that of the weights, if the nodes have no costs of their own
    first_id: int = 0  # in messages

    @property
    def measure(self) -> str:
        """The word for what the search minimises."""
        return "weight" if self.constraints.costs is None else "cost"

    @property
    def more_room(self) -> str:
        """What a user can allow to get larger blocks."""
        return "more imbalance" if self.constraints.block_limit is None else "a higher block_limit"

    def limits(self, graph: Graph, k: int, imbalance: Share, cut: int = 0) -> list[int]:
        """Of each block, beside a separator that weighs `cut`."""
        return self.constraints.limits(total_weight(graph), k, imbalance, cut)

    def dues(self, graph: Graph, block_weights: list[int]) -> list[int]:
        """What each block would weigh without any imbalance."""
        weight = sum(block_weights) if self.constraints.even else total_weight(graph)
        return self.constraints.portions(weight, len(block_weights))[0]

    def balance(self, graph: Graph, block_weights: list[int]) -> float:
        """The most that a block has of its due weight."""
        pairs = zip(block_weights, self.dues(graph, block_weights), strict=True)
        return max((balance(weight, due, 1) for weight, due in pairs), default=1.0)

    def cost(self, graph: Graph, labels: Labels, k: int) -> float:
        costs = graph._arrays.node_weights if self.constraints.costs is None else self.constraints.costs
        return self.cost_unit.amount(int(costs[labels == k].sum()))  # type: ignore[no-any-return]

    def listed(self, graph: Graph, nodes: ArrayLike) -> str:
        """As "node 7" or "nodes 1, 2, 3, 4, 5 and 2 more"."""
        ids = np.ravel(nodes)
        words = [graph._spelled(v, self.first_id) for v in ids[:MOST_NAMED].tolist()]
        if len(ids) > MOST_NAMED:
            words.append(f"{len(ids) - MOST_NAMED} more")
        return f"node {words[0]}" if len(words) == 1 else f"nodes {', '.join(words[:-1])} and {words[-1]}"


def total_weight(graph: Graph) -> int:
    return int(graph._arrays.node_weights.sum())


PLAIN = Terms()
