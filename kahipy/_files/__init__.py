"""Bytes and lines in and out: unpacking, encodings, limits and atomic writes."""
