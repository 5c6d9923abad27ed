"""A program that a launcher may start many times over, and that still speaks with one voice."""

import io
import sys
import time
from contextlib import nullcontext, redirect_stdout
from typing import Any

import click

from kahipy._cli.common import EXIT_FAILURE, Program
from kahipy._errors import KahipyError
from kahipy._mpi.launcher import abort_launch, find_launcher, join_job

# How long a rank that cannot join leaves the explanation to rank 0, which most likely has the same trouble.
GRACE_SECONDS = 3.0


class LaunchedProgram(Program):
    """Joins the job before it parses, so that even a usage error is reported once and ends every rank.

    The command gets the transport as the context's object, and its first collective call must be `settle`.
    """

    _is_silent = False

    def make_context(self, *args: Any, **kwargs: Any) -> click.Context:
        launcher = find_launcher()
        try:
            transport = join_job(launcher)
        except KahipyError as error:
            if launcher is not None and launcher.rank != 0:
                time.sleep(GRACE_SECONDS)
            self.report(f"error: {error}")
            abort_launch()
            sys.exit(EXIT_FAILURE)

        self._is_silent = transport.rank != 0
        try:
            with redirect_stdout(io.StringIO()) if self._is_silent else nullcontext():
                return super().make_context(*args, **kwargs, obj=transport)
        except BaseException as error:  # --help and --version end this way too
            with transport:
                transport.settle(error)
            raise

    def report(self, line: str) -> None:
        if not self._is_silent:
            super().report(line)
