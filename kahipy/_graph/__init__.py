"""The immutable graph, and building one from arrays, edges or a sparse matrix."""

from kahipy._graph.graph import Graph
from kahipy._graph.records import Arrays

__all__ = ["Arrays", "Graph"]
