"""METIS graph files."""
