"""Running the programs from tests."""

import importlib
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Only a hang takes this long.
TIMEOUT = 120


def command(program, *args):
    """The argument vector that starts a program of this checkout, for subprocess or mpirun."""
    return [sys.executable, str(ROOT / "bin" / program), *map(str, args)]


def run(program, *args, **options):
    """Run a program in a process of its own. `options` go to subprocess.run."""
    options = {"capture_output": True, "text": True, "timeout": TIMEOUT} | options
    return subprocess.run(command(program, *args), **options)


def call(program, *args):
    """Like `run`, but inside this process, which is much cheaper. A traceback fails the test."""
    return call_command(importlib.import_module(f"kahipy._cli.{program}").main, *args)


def call_command(main, *args):
    out, err = StringIO(), StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            main(list(map(str, args)), prog_name=main.name)
        except SystemExit as stop:
            return subprocess.CompletedProcess(args, stop.code, out.getvalue(), err.getvalue())
    raise AssertionError("a program ends by exiting")
