"""One ordering from start to end: reduce, dissect, polish and expand."""

import math
import threading
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from kahipy._core.csr import Csr
from kahipy._core.stop import Stop, now
from kahipy._ordering.border import border_rows
from kahipy._ordering.constraints import Constraints
from kahipy._ordering.dissection import Dissection
from kahipy._ordering.elimination import Elimination
from kahipy._ordering.polishing import Polishing
from kahipy._ordering.presets import OrderingPreset
from kahipy._ordering.reduction import Reduction
from kahipy._parallel.pool import ThreadPool

SHARE_BEFORE_POLISHING = 0.3  # of the progress, if there is any polishing


def solve(
    graph: Csr,
    constraints: Constraints,
    preset: OrderingPreset,
    stop: Stop,
    *,
    seed: int = 0,
    threads: int = 1,
    deadline: float = math.inf,
    on_percent: Callable[[int], None] = lambda percent: None,
) -> NDArray[np.intp] | None:
    """The permutation, or None if a stop came before there was one. The first one ignores the deadline."""
    reduction = Reduction(*graph.arrays()[:2], preset.reductions, constraints)
    reduction.set_aside(border_rows(reduction.graph, len(constraints.last), preset, seed, stop))
    preset = preset.suited_to(np.diff(reduction.graph.arrays()[0]))
    elimination = Elimination(reduction.graph, preset.objective, len(constraints.last))
    polishes = preset.sweeps > 0 or deadline < math.inf
    progress = _Progress(elimination.free, SHARE_BEFORE_POLISHING if polishes else 1, on_percent)
    with ThreadPool(threads, stop) as pool:
        elimination = Dissection(elimination, preset, seed, stop, progress.add_nodes).run(pool)
        if stop.requested:
            return None
        if polishes:
            stop.deadline = deadline
            _polish(Polishing(elimination, preset, seed, stop, pool), preset, stop, progress)
    return constraints.impose(reduction.expand(elimination.order_array()))


def _polish(polishing: Polishing, preset: OrderingPreset, stop: Stop, progress: "_Progress") -> None:
    """The preset's sweeps, and then more until the deadline, if there is one."""
    started, timed = now(), stop.deadline < math.inf
    sweep = 0
    while timed or sweep < preset.sweeps:
        sizes = polishing.sizes(sweep)
        busy = False
        for done, size in enumerate(sizes, 1):
            if stop.reached():
                return
            busy |= polishing.round(size)
            if timed:
                progress.set_polished((now() - started) / (stop.deadline - started))
            else:
                progress.set_polished((sweep + done / len(sizes)) / preset.sweeps)
        if not busy and sweep >= preset.sweeps:
            return
        sweep += 1


class _Progress:
    """Takes reports from any thread, and passes on each new percentage below 100."""

    def __init__(self, nodes: int, first_share: float, on_percent: Callable[[int], None]) -> None:
        self._nodes = nodes
        self._first_share = first_share
        self._on_percent = on_percent
        self._ordered = self._shown = 0
        self._lock = threading.Lock()

    def add_nodes(self, nodes: int) -> None:
        with self._lock:
            self._ordered += nodes
            self._show(self._first_share * self._ordered / self._nodes)

    def set_polished(self, share: float) -> None:
        self._show(self._first_share + (1 - self._first_share) * min(share, 1))

    def _show(self, share: float) -> None:
        if (percent := int(99 * share)) > self._shown:
            self._shown = percent
            self._on_percent(percent)
