"""The process that answers the library's calls, several at once if need be, until its host has gone."""

import _thread
import gc
import os
import socket
import threading
import warnings
from contextlib import suppress
from typing import NoReturn

from kahipy._errors import ArgumentError, InputError
from kahipy._files.limits import TooLarge
from kahipy._metis.caller import Caller
from kahipy._metis.functions import FUNCTIONS

METIS_OK, METIS_ERROR_INPUT, METIS_ERROR_MEMORY, METIS_ERROR = 1, -2, -3, -4
# After a call with this much input, the worker gives its memory back: the solver is about to need it.
LARGE_CALL_BYTES = 2**18


def serve() -> NoReturn:
    """All three standard streams are the control socket. Nobody reads it while the worker lives."""
    control = socket.socket(fileno=0)
    with open(os.devnull, "w") as nowhere:
        for stream in (1, 2):
            os.dup2(nowhere.fileno(), stream)
    warnings.simplefilter("ignore")
    gc.freeze()
    gc.enable()
    _listen(control, threading.Semaphore(0))


def _listen(control: socket.socket, spare: threading.Semaphore) -> NoReturn:
    """While this thread answers, another listens: for more calls, and for the end of the host."""
    try:
        while lines := socket.recv_fds(control, 1, 1)[1]:
            if not spare.acquire(blocking=False):
                # Unlike Thread.start, this does not wait for a thread that may die for lack of memory.
                with suppress(RuntimeError):
                    _thread.start_new_thread(_listen, (control, spare))
            _answer(socket.socket(fileno=lines[0]))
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
