"""The immutable graph that every call takes."""

import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kahipy._core.dtypes import NodeIds
from kahipy._graph.records import Arrays, Mesh, Model


class Graph:
    """An immutable undirected graph with node weights.

    Get one from `kahipy.read_graph`, `Graph.from_csr`, `Graph.from_edges` or `Graph.from_elements`. These
    sort each node's neighbours, so a result does not depend on the order in which the edges were given.
    """

    __slots__ = ("_arrays", "_edge_weights", "_first_id", "_mesh", "_model", "_names")
    _arrays: Arrays
    _names: Sequence[Any] | None
    _edge_weights: NDArray[np.float64] | None  # one per arc, from a METIS file; no search reads them
    _mesh: Mesh | None
    _model: Model | None
    _first_id: int | None  # what the graph's file calls node 0, if there was a file

    def __init__(
        self,
        arrays: Arrays,
        names: Sequence[Any] | None = None,
        edge_weights: NDArray[np.float64] | None = None,
        mesh: Mesh | None = None,
        first_id: int | None = None,
        model: Model | None = None,
    ) -> None:
        if not isinstance(arrays, Arrays):
            raise TypeError("create a Graph with Graph.from_csr, Graph.from_edges or kahipy.read_graph.")
        object.__setattr__(self, "_arrays", arrays)
        object.__setattr__(self, "_names", names)
        object.__setattr__(self, "_edge_weights", edge_weights)
        object.__setattr__(self, "_mesh", mesh)
        object.__setattr__(self, "_first_id", first_id)
        object.__setattr__(self, "_model", model)

    @staticmethod
    def from_csr(xadj: ArrayLike, adjncy: ArrayLike, node_weights: ArrayLike | None = None) -> "Graph":
        """Copy a graph from the arrays that METIS and KaHIP take.

        Parameters
        ----------
        xadj, adjncy : lists or arrays of integers
            The neighbours of node v, counted from 0, are ``adjncy[xadj[v]:xadj[v + 1]]``. Both ends
            must list an edge. Loops and duplicates are dropped with a warning.
        node_weights : list or array of whole numbers, optional
            One per node, at least 0. The default is 1.

        Raises
        ------
        InputError
            If the arrays do not describe an undirected graph.

        Examples
        --------
        >>> Graph.from_csr([0, 1, 3, 4], [1, 0, 2, 1])
        Graph(n=3, m=2)
        """
        from kahipy._graph.arrays import arrays_of_csr

        return Graph(arrays_of_csr(xadj, adjncy, node_weights))

    @staticmethod
    def from_edges(edges: Any, n: int | None = None, *, node_weights: ArrayLike | None = None) -> "Graph":
        """Build a graph from pairs of node ids, counted from 0.

        Parameters
        ----------
        edges : iterable of pairs, or array of shape (m, 2)
            Direction, repetition and loops make no difference.
        n : int, optional
            The number of nodes. By default it is the number of weights, or else the largest id plus 1.
        node_weights : list or array of whole numbers, optional
            One per node, at least 0. The default is 1.

        Raises
        ------
        InputError
            If an id is not a whole number from 0 to n - 1.

        Examples
        --------
        >>> Graph.from_edges([(0, 1), (1, 2)], node_weights=[5, 1, 5])
        Graph(n=3, m=2, total_weight=11)
        """
        from kahipy._graph.arrays import arrays_of_edges

        return Graph(arrays_of_edges(edges, n, node_weights))

    @staticmethod
    def from_elements(cells: Any, n: int | None = None, *, node_weights: ArrayLike | None = None) -> "Graph":
        """Build the graph of a mesh, in which nodes that share an element are adjacent.

        Parameters
        ----------
        cells : iterable of lists, or array of shape (elements, nodes per element)
            The node ids of each element, counted from 0. Elements may differ in size.
        n, node_weights
            As in `from_edges`, which also raises the same errors.

        Examples
        --------
        >>> Graph.from_elements([(0, 1, 2), (1, 2, 3, 4)])
        Graph(n=5, m=8)
        """
        from kahipy._graph.mesh import arrays_of_elements

        arrays, mesh = arrays_of_elements(cells, n, node_weights)
        return Graph(arrays, mesh=mesh)

    def write(self, path: str | os.PathLike[str]) -> None:
        """Write a METIS file, atomically. Names, which that format lacks, go into comments at its end."""
        from kahipy._graph.metis_output import write_metis

        write_metis(path, self._arrays, self._names, self._edge_weights)

    @property
    def n(self) -> int:
        """The number of nodes."""
        return len(self._arrays.node_weights)

    @property
    def m(self) -> int:
        """The number of undirected edges."""
        return len(self._arrays.adjncy) // 2

    @property
    def names(self) -> Sequence[Any] | None:
        """Each node's name, if the graph came from a file or an object that names its nodes."""
        return self._names

    @property
    def xadj(self) -> NDArray[np.int64]:
        """Where each node's neighbours start in `adjncy`; read-only."""
        return _read_only(self._arrays.xadj)

    @property
    def adjncy(self) -> NodeIds:
        """The neighbours of all nodes, counted from 0; read-only."""
        return _read_only(self._arrays.adjncy)

    @property
    def node_weights(self) -> NDArray[np.int64]:
        """The weight of each node; read-only."""
        return _read_only(self._arrays.node_weights)

    def _reweighted(self, node_weights: NDArray[np.int64]) -> "Graph":
        arrays = self._arrays._replace(node_weights=node_weights)
        return Graph(arrays, self._names, self._edge_weights, self._mesh, self._first_id, self._model)

    def _numbered_from(self, first_id: int) -> "Graph":
        return Graph(self._arrays, self._names, self._edge_weights, self._mesh, first_id, self._model)

    def _spelled(self, v: int, first_id: int) -> str:
        """A node in a message."""
        return str(v + first_id) if self._names is None else repr(self._names[v])

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Graph is immutable.")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Graph is immutable.")

    def __reduce__(self) -> tuple[Any, ...]:
        return Graph, (self._arrays, self._names, self._edge_weights, self._mesh, self._first_id, self._model)

    def __repr__(self) -> str:
        facts = [f"n={self.n}", f"m={self.m}"]
        if np.any(self._arrays.node_weights != 1):
            facts.append(f"total_weight={self._arrays.node_weights.sum()}")
        if self._names:
            first = [repr(name) for name in self._names[:3]] + ["..."] * (self.n > 3)
            facts.append(f"names=[{', '.join(first)}]")
        return f"Graph({', '.join(facts)})"


def _read_only(array: NDArray[Any]) -> NDArray[Any]:
    """A view whose flag cannot be set back, because the kernels trust these arrays."""
    return np.asarray(array.data.toreadonly())
