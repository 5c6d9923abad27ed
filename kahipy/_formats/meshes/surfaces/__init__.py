"""Surfaces of polygons."""
