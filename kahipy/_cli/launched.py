"""A program that a launcher may start many times over, and that still speaks with one voice."""

import io
import os
import signal
import sys
import time
from contextlib import nullcontext, redirect_stdout
from typing import Any, NoReturn

import click

from kahipy._cli.common import EXIT_FAILURE, Program
from kahipy._cli.options import standard_input_readers
from kahipy._cli.signals import handling_signals
from kahipy._errors import ArgumentError
from kahipy._mpi.launcher import HYDRA, Launcher, abort_launch, find_launcher, join_job

# How long a rank that cannot join leaves the explanation to rank 0, which most likely has the same trouble.
GRACE_SECONDS = 3.0
# Hydra ends the job when a pipe of this size is full, and a rank would take the part for the whole.
HYDRA_PIPE_BYTES = 2**16


class LaunchedProgram(Program):
    """Parses its flags, then joins the launcher's job unless --no_mpi is given. Only rank 0 reports.

    The command gets the transport as the context's object, and its first collective call must be `settle`.
    """

    _launcher: Launcher | None = None
    _has_joined = False

    def make_context(self, info_name: str | None, args: list[str], *more: Any, **extra: Any) -> click.Context:
        # Looked for by hand as well, so that a mistake in another flag cannot end a job that is not ours.
        self._launcher, self._has_joined = None if "--no_mpi" in args else find_launcher(), False
        with nullcontext() if self._is_root else redirect_stdout(io.StringIO()):  # for --help and --version
            context = super().make_context(info_name, args, *more, **extra)
        if context.params["no_mpi"]:
            self._launcher = None
        if standard_input_readers(context):
            self._check_standard_input()
        with handling_signals(signal.SIG_DFL):  # MPI_Init may wait for ever, and runs no handler of Python's
            context.obj = join_job(self._launcher)
        self._has_joined = True
        return context

    def report(self, line: str) -> None:
        if self._is_root or not self._has_joined:
            super().report(line)

    def fail(self, message: str, status: int) -> NoReturn:
        launcher = self._launcher
        if self._has_joined or launcher is None or launcher.size == 1:
            super().fail(message, status)
        if not self._is_root:
            time.sleep(GRACE_SECONDS)
        # srun lets all ranks outlive rank 0, and each would repeat the same wrong flag.
        if self._is_root or launcher.is_mpirun or status == EXIT_FAILURE:
            self.report(f"error: {message}")
        abort_launch(status)
        sys.exit(status)

    @property
    def _is_root(self) -> bool:
        return self._launcher is None or self._launcher.rank == 0

    def _check_standard_input(self) -> None:
        """MPICH's mpirun drops a long input, and Open MPI 5's may never end one."""
        launcher = self._launcher
        if launcher is None or not launcher.is_mpirun or launcher.rank != 0 or os.path.isfile("/dev/stdin"):
            return
        if launcher.name == HYDRA and sys.stdin is not None:
            if len(head := sys.stdin.buffer.read(HYDRA_PIPE_BYTES)) < HYDRA_PIPE_BYTES:
                sys.stdin = io.TextIOWrapper(io.BytesIO(head))
                return
        elif launcher.size == 1:
            return
        raise ArgumentError(
            "mpirun does not pass standard input on reliably. Name a file in place of '-': "
            "only rank 0 reads it."
        )
