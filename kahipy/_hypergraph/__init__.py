"""Multilevel search on a hypergraph whose cut nets are the separator, so that coarse cuts stay thin."""
