"""Graphs for examples and benchmarks: generators, the paper's manifest and its published results."""
