"""Running tasks side by side. Importing concurrent.futures for this would cost a tenth of a short run."""

import threading
from collections.abc import Callable, Sequence
from typing import TypeVar

from kahipy._core.stop import Stop
from kahipy._errors import KahipyError

_T = TypeVar("_T")


def together(tasks: Sequence[Callable[[], _T]], stop: Stop) -> list[_T]:
    """Run the first task here, where signals arrive, and each other one on a thread.

    The first exception requests the stop, and is raised once all tasks have ended.
    """
    results: dict[int, _T] = {}
    errors: list[BaseException] = []
    threads = []

    def work(place: int) -> None:
        try:
            results[place] = tasks[place]()
        except BaseException as error:
            errors.append(error)
            stop.request()

    try:
        for place in range(1, len(tasks)):
            threads.append(_start(threading.Thread(target=work, args=(place,))))
        work(0)
        for thread in threads:
            thread.join()
    except BaseException:
        stop.request()
        for thread in threads:
            thread.join()
        raise
    if errors:
        raise errors[0]
    return [results[place] for place in range(len(tasks))]


def _start(thread: threading.Thread) -> threading.Thread:
    try:
        thread.start()
    except RuntimeError as error:
        raise KahipyError(f"cannot start a thread: {error}. Use fewer threads.") from error
    return thread
