"""The with_kahipy program."""

import os
import sys
import tempfile
from typing import Any, NoReturn

import click

from kahipy._cli.common import EXIT_FAILURE, Program, say
from kahipy._metis import supervisor
from kahipy._metis.environment import read_choices, variable
from kahipy._metis.worker import fork_for_command
from kahipy._mpi.launcher import find_launcher

LIBRARIES = {"32": "libkahipy_metis.so", "64": "libkahipy_metis64.so"}
NO_CALL = (
    "{} made no call to METIS_NodeND or METIS_ComputeVertexSeparator, so kahipy had no effect. Usually the "
    "solver has a private or static copy of METIS, or one of its options chose another ordering."
)


class _HandOver(Exception):
    """Carries the supervisor's arguments and environment out of `Program.main`."""


class _Wrapper(Program):
    def main(self, *args: Any, **kwargs: Any) -> NoReturn:
        try:
            super().main(*args, **kwargs)
        except _HandOver as hand_over:  # by now the signals are as they were, ignored ones included
            arguments, environment = hand_over.args
            try:
                folder = tempfile.mkdtemp(prefix="with_kahipy.")
            except OSError as error:
                self.fail(f"cannot make a temporary folder: {error.strerror}. Set TMPDIR.", EXIT_FAILURE)
            worker = fork_for_command(os.path.join(folder, supervisor.SOCKET))
            script = [sys.executable, "-I", "-S", supervisor.__file__, folder, str(worker)]
            os.execve(sys.executable, script + arguments, environment)


@click.command("with_kahipy", cls=_Wrapper, context_settings={"allow_interspersed_args": False})
@click.option(
    "--factorizations",
    type=int,
    metavar="N",
    help="Search as long as it pays over N factorisations with each order.  [default: 1]",
)
@click.option("--preconfiguration", metavar="NAME", help="fast, eco or strong, in place of --factorizations.")
@click.option("--threads", type=int, help="For each call.  [default: 1]")
@click.option("--verbose", is_flag=True, help="Print a line for each call on standard error.")
@click.option(
    "--index_bits",
    type=click.Choice(tuple(LIBRARIES)),
    default="32",
    show_default=True,
    help="The IDXTYPEWIDTH of the METIS that the program was built with.",
)
@click.option("--library", is_flag=True, help="Print the path of the library, to link with, and run nothing.")
@click.argument("command", nargs=-1)
def main(command: tuple[str, ...], library: bool, index_bits: str, verbose: bool, **flags: Any) -> None:
    """Run COMMAND so that kahipy answers its calls to METIS_NodeND and METIS_ComputeVertexSeparator.

    The exit status is the command's. For a linked program, KAHIPY_FACTORIZATIONS, KAHIPY_PRECONFIGURATION,
    KAHIPY_THREADS and KAHIPY_VERBOSE=1 stand for the flags.
    """
    if library == bool(command) or command[:1] == ("",):
        raise click.UsageError("give either a command to run, or --library.")
    path = os.path.join(os.path.dirname(os.path.abspath(supervisor.__file__)), LIBRARIES[index_bits])
    if not os.path.exists(path):
        raise click.ClickException(
            f"{path} is missing. It is built on Linux only, in a checkout by 'make build'."
        )
    if library:
        say(path)
        return
    environment = supervisor.environment_at_start()
    choices = read_choices(environment, verbose=verbose or None, **flags)
    environment |= {variable(name): str(value or "") for name, value in choices._asdict().items()}
    folders = [os.path.abspath(folder) for folder in environment.get("PYTHONPATH", "").split(":") if folder]
    environment = {"KAHIPY_PYTHON": sys.executable, "KAHIPY_PYTHONPATH": ":".join(folders)} | environment
    # Many solvers order on the first rank alone.
    warning = NO_CALL.format(command[0]) if getattr(find_launcher(), "rank", 0) == 0 else ""
    raise _HandOver([path, warning, *command], environment)
