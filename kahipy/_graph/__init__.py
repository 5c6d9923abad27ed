"""The immutable graph, and building one from arrays, edges or a sparse matrix."""

from kahipy._graph.graph import Arrays, Graph

__all__ = ["Arrays", "Graph"]
