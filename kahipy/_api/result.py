"""What the separator calls return."""

import os
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from kahipy._api.options import checked_choice
from kahipy._core.dtypes import Labels
from kahipy._errors import ArgumentError
from kahipy._evaluation.terms import PLAIN, Terms
from kahipy._formats.options import OUTPUT_FORMATS
from kahipy._graph import Graph

Nodes = NDArray[np.intp] | list[Any]
Scalar = TypeVar("Scalar", bound=np.generic)


class SeparatorResult:
    """A verified node separator. The calls create it; its arrays are read-only.

    Attributes
    ----------
    labels : ndarray of int32
        For each node in the graph's order, its block from 0 to k - 1, or k in the separator.
    k : int
        The number of blocks.
    weight : int or float
        The weight of the separator; without node weights, its size. Like all weights here, it is a float
        only if some node's weight is not a whole number.
    cost : int or float
        What the search has minimised: the separator's `node_costs`, or without those its weight.
    block_weights : ndarray of int64 or float64
        The weight of each block.
    block_limits : list or None
        The most that each block may weigh; None for a converted partition, which has no limits.
    block_limit : int, float or None
        The largest of these. They differ only with `block_shares`.
    seconds : float
        The time of the search, without reading or converting the graph.
    """

    def __init__(
        self,
        graph: Graph,
        labels: Labels,
        label_weights: NDArray[np.int64],
        limits: list[int] | None,
        seconds: float,
        terms: Terms = PLAIN,
    ) -> None:
        self._graph = graph
        self._terms = terms
        self._block_units: list[int] = label_weights[:-1].tolist()
        unit = terms.weight_unit
        self.labels = _frozen(labels)
        self.k = len(label_weights) - 1
        self.weight = unit.amount(label_weights[-1])
        self.cost = terms.cost(graph, labels, self.k)
        self.block_weights = _frozen(unit.amounts(label_weights[:-1]))
        self.block_limits = None if limits is None else [unit.amount(limit) for limit in limits]
        stated = terms.constraints.block_limit or 0  # with k=auto there may be no block
        self.block_limit = None if limits is None else unit.amount(max(limits, default=stated))
        self.seconds = seconds

    @cached_property
    def separator(self) -> Nodes:
        """The separator's nodes: an array of ids from 0, or a list of names if the nodes have names."""
        return self._nodes(_frozen(np.flatnonzero(self.labels == self.k)))

    @cached_property
    def blocks(self) -> list[Nodes]:
        """The nodes of each block, in the same form as `separator`."""
        ends = np.cumsum(np.bincount(self.labels, minlength=self.k)[: self.k])
        return [self._nodes(block) for block in np.split(self.permutation, ends)[:-1]]

    @cached_property
    def permutation(self) -> NDArray[np.intp]:
        """Node ids block by block, the separator last: `A[p][:, p]` is bordered block-diagonal."""
        return _frozen(np.argsort(self.labels, kind="stable"))

    @cached_property
    def interfaces(self) -> dict[Any, tuple[int, ...]]:
        """For each node of `separator`, the blocks that it has neighbours in, in ascending order."""
        xadj, adjncy, _ = self._graph._arrays
        ids = np.flatnonzero(self.labels == self.k)
        touched = (set(self.labels[adjncy[xadj[v] : xadj[v + 1]]].tolist()) - {self.k} for v in ids)
        keys = ids.tolist() if self._graph.names is None else self.separator
        return {node: tuple(sorted(blocks)) for node, blocks in zip(keys, touched, strict=True)}

    def as_dict(self) -> dict[Any, int]:
        """The label of each node, by its name or else its id from 0."""
        return dict(zip(self._graph.names or range(self._graph.n), self.labels.tolist(), strict=True))

    def write(self, path: str | os.PathLike[str], output_format: str = "default") -> None:
        """Write the separator file that the programs write. The file is replaced atomically.

        Parameters
        ----------
        output_format : str
            "default" is a label per line, after the node's name if it has one. "csv" is a table with
            the header `node,label`. "epart" is the block of each element of a mesh, as mpmetis writes it.
            "dec" is the decomposition of an MPS or LP model, for SCIP and GCG.
        """
        from kahipy._formats.nodes.labels import write_labels

        check_output_format(output_format, self._graph)
        write_labels(path, self._graph, self.labels, self.k, output_format)

    def __repr__(self) -> str:
        cost = "" if self._terms.constraints.costs is None else f"cost={self.cost}, "
        return (
            f"SeparatorResult(k={self.k}, weight={self.weight}, {cost}"
            f"separator={self._size} of {len(self.labels)} nodes, "
            f"block_weights={'..'.join(map(str, self._extremes))}, "
            f"block_limit={self.block_limit})"
        )

    @property
    def _extremes(self) -> tuple[Any, Any]:
        """The weights of the lightest and the heaviest block."""
        return (self.block_weights.min(), self.block_weights.max()) if self.k else (0, 0)

    @property
    def _size(self) -> int:
        return int(np.count_nonzero(self.labels == self.k))

    def _nodes(self, ids: NDArray[np.intp]) -> Nodes:
        names = self._graph.names
        return ids if names is None else [names[v] for v in ids.tolist()]


def check_output_format(output_format: Any, graph: Graph | None = None) -> None:
    """Without a graph, only the checks that need none, so that they can come before a long read."""
    checked_choice("output_format", output_format, OUTPUT_FORMATS)
    if output_format == "epart" and graph is not None and graph._mesh is None:
        raise ArgumentError("the output format epart lists a mesh's elements, but this graph has none.")
    if output_format == "dec" and graph is not None:
        from kahipy._formats.models.decomposition import check_model

        check_model(graph._model)


def _frozen(array: NDArray[Scalar]) -> NDArray[Scalar]:
    array.flags.writeable = False
    return array
