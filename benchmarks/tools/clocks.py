"""Work and span by phase, from the clocks of kahipy's threads. No public call offers these."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from unittest import mock

from kahipy._core.team import PHASE_NAMES
from kahipy._parallel.pool import ThreadPool

OUTSIDE = PHASE_NAMES[0]


@contextmanager
def phase_clocks() -> Iterator[dict[str, list[float]]]:
    """Fills the dictionary. The caller's time outside any pool counts as serial."""
    phases = {name: [0.0, 0.0] for name in PHASE_NAMES}
    enter, leave, since = ThreadPool.__enter__, ThreadPool.__exit__, time.thread_time()

    def add(name: str, work: float, span: float) -> None:
        phases[name] = [round(phases[name][0] + work, 6), round(phases[name][1] + span, 6)]

    def entering(pool: ThreadPool) -> ThreadPool:
        add(OUTSIDE, *2 * [time.thread_time() - since])
        return enter(pool)

    def leaving(pool: ThreadPool, kind: type[BaseException] | None, *rest: object) -> None:
        nonlocal since
        for name, clocks in pool.clocks().items():
            add(name, *clocks)
        since = time.thread_time()
        leave(pool, kind, *rest)

    with mock.patch.multiple(ThreadPool, __enter__=entering, __exit__=leaving):
        yield phases
    add(OUTSIDE, *2 * [time.thread_time() - since])
