"""Bytes in and out: unpacking, encodings, limits and atomic writes. Nothing here parses a format."""
