"""From the constraints that a caller names to the arrays that the search and the checks take."""

import math
import numbers
import os
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kahipy._adapters.objects import as_graph, is_network
from kahipy._adapters.values import node_amounts
from kahipy._api import options
from kahipy._api.nodes import checked_nodes
from kahipy._api.options import AUTO, BlockCount, PartOfWeight
from kahipy._core.balance import Share
from kahipy._core.dtypes import BLOCK, Labels
from kahipy._errors import ArgumentError, InputError
from kahipy._evaluation.terms import Terms, total_weight
from kahipy._files.findings import counted
from kahipy._files.limits import MOST_WEIGHT
from kahipy._files.source import Path
from kahipy._formats.options import ReadOptions
from kahipy._graph import Graph
from kahipy._graph.keyed import is_keyed
from kahipy._graph.units import WHOLE, Unit, in_units
from kahipy._search.constraints import FREE, MOST_COST, Constraints

Amounts = Path | Mapping[Any, float] | ArrayLike | None
FixedNodes = Path | Mapping[Any, int] | None
ProtectedNodes = Path | Iterable[Any] | None
Shares = Iterable[float | Fraction] | None

_NO_NUMBERS = "the blocks have no numbers before the search"
_NO_MEAN = "without a number of blocks there is no average block"
_ONE_LIMIT = "a block limit takes the place of the imbalance"
CONTRADICTIONS = (
    ("k=auto", "fixed_nodes", _NO_NUMBERS),
    ("k=auto", "block_shares", _NO_NUMBERS),
    ("k=auto", "even_blocks", _NO_MEAN),
    ("k=auto", "min_block_size", _NO_MEAN),
    ("k=auto", "imbalance", _NO_MEAN),
    ("block_limit", "imbalance", _ONE_LIMIT),
    ("block_limit", "even_blocks", f"{_ONE_LIMIT}, which is what bounds even blocks"),
    ("block_limit", "block_shares", "a block limit is the same for all blocks"),
    ("allow_empty_blocks", "min_block_size", "an empty block is below any minimum"),
)


class Demands(NamedTuple):
    """The options as they were given. `checked` needs no graph, so it can come before a long read."""

    connected: Any = False
    fixed_nodes: Any = None
    protected_nodes: Any = None
    node_costs: Any = None
    node_weight: Any = None
    block_shares: Any = None
    block_limit: Any = None
    even_blocks: Any = False
    allow_empty_blocks: Any = False

    def checked(self, k: BlockCount, has_imbalance: bool = False, min_block_size: Share = 0) -> "Demands":
        """`has_imbalance`: the user has named one."""
        switches = ("connected", "even_blocks", "allow_empty_blocks")
        checked = self._replace(
            **{name: options.checked_switch(name, getattr(self, name)) for name in switches}
        )
        given = {
            name for name, value in checked._asdict().items() if value is not None and value is not False
        }
        others = {"k=auto": k == AUTO, "imbalance": has_imbalance, "min_block_size": min_block_size}
        given |= {name for name, is_given in others.items() if is_given}
        for one, other, reason in CONTRADICTIONS:
            if one in given and other in given:
                raise ArgumentError(f"{one} contradicts {other}: {reason}. Leave one of them out.")
        if self.block_shares is not None and k != AUTO:
            checked = checked._replace(block_shares=_checked_shares(self.block_shares, k))
        if self.block_limit is not None and not isinstance(self.block_limit, PartOfWeight):
            checked = checked._replace(block_limit=options.checked_amount("block_limit", self.block_limit))
        return checked

    def files(self, source: Any) -> list[Path]:
        """`source` is what the graph is made of."""
        amounts = (self.node_costs, self.node_weight)
        named = [given for given in amounts if not (isinstance(given, str) and is_network(source))]
        named += [self.fixed_nodes, self.protected_nodes]
        return [given for given in named if isinstance(given, str | os.PathLike)]

    def graph_of(self, source: Any, reading: ReadOptions) -> Graph:
        return as_graph(source, reading._replace(needs_weights=self.node_weight is None))

    def applied(
        self, graph: Graph, source: Any, k: BlockCount, *, in_program: bool = False
    ) -> tuple[Graph, Terms]:
        """The graph with its weights, and all the rest. A program's messages use the file's ids."""
        any_k, k = k == AUTO, 1 if k == AUTO else options.checked_k(k, graph)
        if not in_program and not is_network(source):
            self._refuse_attributes()
        fixed = None if self.fixed_nodes is None else _fixed_labels(self.fixed_nodes, graph, k)
        protected = None if self.protected_nodes is None else _protected_mask(self.protected_nodes, graph)
        is_pinned = (False if fixed is None else fixed != FREE) | (False if protected is None else protected)
        most_cost = min(MOST_COST // (int(np.count_nonzero(is_pinned)) + 1) - 1, MOST_WEIGHT)

        costs, weight_unit = None, WHOLE
        most_weight = most_cost if self.node_costs is None else MOST_WEIGHT
        if self.node_weight is not None:
            amounts = node_amounts(self.node_weight, graph, source, "node_weight", "weight")
            weights, weight_unit = in_units(amounts, most_weight, "node weights")
            graph = graph._reweighted(weights)
        elif most_weight < MOST_WEIGHT:
            in_units(graph._arrays.node_weights, most_weight, "node weights")
        cost_unit = weight_unit
        if self.node_costs is not None:
            amounts = node_amounts(self.node_costs, graph, source, "node_costs", "cost")
            costs, cost_unit = in_units(amounts, most_cost, "node costs")
        constraints = Constraints(
            costs,
            fixed,
            protected,
            self.block_shares,
            connected=self.connected or any_k,
            block_limit=self._limit_in_units(graph, weight_unit),
            even=self.even_blocks,
            may_be_empty=self.allow_empty_blocks,
            any_k=any_k,
        )
        first_id = (graph._first_id or 0) if in_program else 0
        return graph, Terms(constraints, weight_unit, cost_unit, first_id)

    def _limit_in_units(self, graph: Graph, unit: Unit) -> int | None:
        if isinstance(self.block_limit, PartOfWeight):
            return math.floor(self.block_limit.share * total_weight(graph))
        return None if self.block_limit is None else math.floor(self.block_limit * 10**unit.decimals)

    def _refuse_attributes(self) -> None:
        for name, given in (("node_weight", self.node_weight), ("node_costs", self.node_costs)):
            if isinstance(given, str) and not os.path.exists(given):
                raise ArgumentError(
                    f"{name} is {given!r}, but there is no such file, and it can name an attribute only of a "
                    "networkx or igraph graph."
                )


def _checked_shares(given: Any, k: int) -> tuple[Fraction, ...]:
    is_unfit = isinstance(given, str | bytes | Mapping | Set) or getattr(given, "ndim", 1) != 1
    if is_unfit or not isinstance(given, Iterable):
        raise ArgumentError(f"block_shares must be a list with a number for each block, not {given!r}.")
    shares = tuple(options.checked_amount("block_shares", share) for share in given)
    if len(shares) != k:
        raise ArgumentError(
            f"block_shares has {counted(len(shares), 'share')}, but k is {k}. Give one for each block."
        )
    if 0 in shares:
        raise ArgumentError(f"block_shares must all be above 0, but that of block {shares.index(0)} is 0.")
    return shares


def _fixed_labels(given: Any, graph: Graph, k: int) -> Labels:
    fixed = np.full(graph.n, FREE, BLOCK)
    if isinstance(given, str | os.PathLike):
        from kahipy._formats.nodes.node_values import read_fixed_nodes

        nodes, labels = read_fixed_nodes(given, graph, k)
        fixed[nodes] = labels
        return fixed
    if not is_keyed(given):
        raise ArgumentError(
            f"fixed_nodes must be a mapping from nodes to labels, or a path, not {type(given).__name__}."
        )
    pairs = list(given.items())
    nodes = checked_nodes("fixed_nodes", [node for node, _ in pairs], graph, by_name=True)
    for node, label in pairs:
        is_number = isinstance(label, numbers.Real) and not isinstance(label, bool)
        if not (is_number and 0 <= label <= k and label == int(label)):
            raise InputError(
                f"fixed_nodes gives node {node!r} the label {label if is_number else repr(label)}, but "
                f"labels are whole numbers from 0 to {k}. Check k."
            )
    fixed[nodes] = [int(label) for _, label in pairs]
    return fixed


def _protected_mask(given: Any, graph: Graph) -> NDArray[np.bool_]:
    mask = np.zeros(graph.n, np.bool_)
    if isinstance(given, str | os.PathLike):
        from kahipy._formats.nodes.node_values import read_node_set

        mask[read_node_set(given, graph)] = True
    else:
        mask[checked_nodes("protected_nodes", given, graph, by_name=True)] = True
    return mask
