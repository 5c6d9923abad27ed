"""The process that answers the library's calls, several at once if need be, until its host has gone."""

import _thread
import gc
import importlib
import os
import socket
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from kahipy._errors import ArgumentError, InputError
from kahipy._files.limits import TooLarge
from kahipy._metis.caller import Caller
from kahipy._metis.functions import FUNCTIONS
from kahipy._metis.supervisor import close_files, end_with

METIS_OK, METIS_ERROR_INPUT, METIS_ERROR_MEMORY, METIS_ERROR = 1, -2, -3, -4
# After a call with this much input, the worker gives its memory back: the solver is about to need it.
LARGE_CALL_BYTES = 2**18

_NextLine = Callable[[], socket.socket | None]  # waits for a call; None when there will be no more


def serve_host() -> NoReturn:
    """As the library starts it: the standard streams are a socket, on which each call hands over its own."""
    control = socket.socket(fileno=os.dup(0))

    def next_line() -> socket.socket | None:
        lines = socket.recv_fds(control, 1, 1)[1]
        return socket.socket(fileno=lines[0]) if lines else None

    _serve(next_line)


def fork_for_command(address: str) -> int:
    """The id of a worker for all of with_kahipy's command, or 0. It spares the first call Python's start."""
    parent = os.getpid()
    with suppress(OSError), socket.socket(socket.AF_UNIX) as door:
        door.bind(address)
        door.listen(socket.SOMAXCONN)
        if worker := os.fork():
            return worker
        try:
            end_with(parent)
            os.setsid()  # out of reach of the terminal's signals
            close_files(but=door.fileno())
            _serve(lambda: door.accept()[0])
        finally:
            os._exit(1)
    return 0


def _serve(next_line: _NextLine) -> NoReturn:
    importlib.import_module("kahipy._ordering.solve")  # while a failure can still be heard
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in range(3):
        os.dup2(nowhere, stream)
    warnings.simplefilter("ignore")
    gc.freeze()
    gc.enable()
    _listen(next_line, threading.Semaphore(0))


def _listen(next_line: _NextLine, spare: threading.Semaphore) -> NoReturn:
    """While this thread answers, another listens: for more calls, and for the end of the host."""
    try:
        while line := next_line():
            if not spare.acquire(blocking=False):
                # Unlike Thread.start, this does not wait for a thread that may die for lack of memory.
                with suppress(RuntimeError):
                    _thread.start_new_thread(_listen, (next_line, spare))
            _answer(line)
            spare.release()
    finally:
        os._exit(0)


def _answer(line: socket.socket) -> None:
    with line, suppress(ConnectionError):
        caller = Caller(line)
        function = FUNCTIONS[caller.function]
        try:
            status, text = METIS_OK, function.run(caller)
        except MemoryError:
            status, text = METIS_ERROR_MEMORY, "out of memory."
        except TooLarge as error:
            status, text = METIS_ERROR_MEMORY, str(error)
        except (InputError, ArgumentError) as error:
            status, text = METIS_ERROR_INPUT, str(error)
        except Exception as error:
            status, text = METIS_ERROR, f"{type(error).__name__}: {error}"
        caller.finish(status, text and f"{'error: ' * (status != METIS_OK)}{function.name}: {text}")
        if caller.bytes_read > LARGE_CALL_BYTES:
            _release_memory()


def _release_memory() -> None:
    import ctypes

    gc.collect()
    with suppress(AttributeError):  # only glibc has it
        ctypes.CDLL(None).malloc_trim(0)
