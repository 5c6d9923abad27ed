"""Data structures that every phase shares."""
