"""Local search on a separator."""
