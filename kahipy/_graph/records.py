"""The arrays that a graph holds."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NodeIds


class Arrays(NamedTuple):
    """What the kernels read: contiguous, validated, and never written, though not flagged read-only.

    Adjacency is symmetric, without loops or duplicates. There are fewer than 2**30 nodes and 2**31 edges.
    Node weights are at least 0 and sum to less than 2**60.
    """

    xadj: NDArray[np.int64]
    adjncy: NodeIds
    node_weights: NDArray[np.int64]


class Mesh(NamedTuple):
    """Element i has the nodes nodes[starts[i]:starts[i + 1]]."""

    starts: NDArray[np.int64]
    nodes: NodeIds
    points: NDArray[np.float64] | None = None  # a row of up to three coordinates for each node
    renumbered: bool = False  # whether its file has tags for the nodes that are not their places


class Pattern(NamedTuple):
    """The graph of a matrix of any shape. The lines are the columns for "aat", and the rows for "ata"."""

    kind: str
    dense_limit: int | None = None  # a line with more entries joins nothing


class Model(NamedTuple):
    """What a decomposition needs of the linear program that a graph was made of."""

    constraints: tuple[str, ...] | None  # their names, if those tell them apart
    variables: Mesh | None  # of each constraint, where the variables are the nodes
