"""Minimum cuts in a region around the separator of two blocks."""
