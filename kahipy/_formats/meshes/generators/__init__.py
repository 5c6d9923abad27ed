"""The files of mesh generators."""
