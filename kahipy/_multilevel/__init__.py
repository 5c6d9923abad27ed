"""The multilevel solver."""
