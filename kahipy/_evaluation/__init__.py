"""Judging and drawing a separator from any tool."""
