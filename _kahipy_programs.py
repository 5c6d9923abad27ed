"""Where the programs start. This lies outside the package, so that it runs before numpy is imported."""

from __future__ import annotations

import importlib
import os
import signal
import sys

TYPE_CHECKING = False  # importing typing takes longer than all else that comes before the handlers
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

EXIT_INTERRUPTED = 130
_BLAS_THREADS = "OPENBLAS_NUM_THREADS"


def _leave(*_: object) -> None:
    """At once: raised within an import, KeyboardInterrupt may be swallowed or turn into an ImportError."""
    try:
        os.write(2, b"error: interrupted before there was a result.\n")
    finally:
        os._exit(EXIT_INTERRUPTED)


def _import_numpy() -> None:
    """Without the threads of its BLAS, which would spin on every core for a tenth of a second."""
    is_set = _BLAS_THREADS in os.environ
    os.environ.setdefault(_BLAS_THREADS, "1")
    importlib.import_module("numpy")
    if not is_set:
        del os.environ[_BLAS_THREADS]  # a user's solver may be started from here


def load(program: str) -> Callable[..., Any]:
    numbers = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
    heeded = [number for number in numbers if signal.getsignal(number) != signal.SIG_IGN]
    previous = {number: signal.signal(number, _leave) for number in heeded}
    _import_numpy()
    main = importlib.import_module(f"kahipy._cli.{program}").main

    def run(**options: Any) -> None:
        try:
            for number, handler in previous.items():
                signal.signal(number, handler)
            main(**options)
        except KeyboardInterrupt:  # before the program has taken over
            sys.exit(EXIT_INTERRUPTED)

    return run


def __getattr__(program: str) -> Callable[[], Any]:
    """The entry points of pyproject.toml."""
    if program.startswith("_"):
        raise AttributeError(program)
    return lambda: load(program)()
