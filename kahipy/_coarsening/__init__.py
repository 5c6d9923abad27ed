"""Shrinking a graph level by level."""
