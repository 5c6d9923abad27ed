"""Keeping Ctrl-C from tearing one rank out of a protocol that all must finish."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from kahipy._evolution.journal import Journal


@contextmanager
def deferred_signals(journal: Journal) -> Iterator[None]:
    """The handlers of the stop signals run as ever, but what they raise becomes the run's failure."""

    def guarded(handler: Callable[..., Any], *arguments: Any) -> None:
        with journal.catching():
            handler(*arguments)

    replaced = {}
    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if callable(handler := signal.getsignal(number)):
                replaced[number] = signal.signal(number, partial(guarded, handler))
    try:
        yield
    finally:
        for number, handler in replaced.items():
            signal.signal(number, handler)
