"""Graphs and labels on their way in and out: files, arrays, and other libraries' objects."""

from kahipy._io.edges import edge_cut

__all__ = ["edge_cut"]
