"""Serving the solvers that call METIS: the shared library, and the worker process that answers for it."""
