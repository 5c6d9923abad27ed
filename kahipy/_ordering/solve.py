"""One ordering from start to end: reduce, dissect, polish and expand."""

import math
import threading
from collections.abc import Callable
from contextlib import ExitStack

import numpy as np
from numpy.typing import NDArray

from kahipy._core.csr import Csr
from kahipy._core.random import Random
from kahipy._core.stop import Stop, now
from kahipy._core.workspace import Workspace
from kahipy._ordering.border import border_rows
from kahipy._ordering.constraints import Constraints
from kahipy._ordering.dissection import Dissection
from kahipy._ordering.effort import Effort, Rung, first_rung, next_rung
from kahipy._ordering.elimination import Elimination, Objective
from kahipy._ordering.polishing import Polishing
from kahipy._ordering.presets import OrderingPreset
from kahipy._ordering.reduction import Reduction
from kahipy._ordering.weights import scaled_rows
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
    factorizations: int | None = None,
    on_percent: Callable[[int], None] = lambda percent: None,
) -> NDArray[np.intp] | None:
    """The permutation, or None if a stop came before there was one. The first one ignores the deadline.

    With `factorizations` the preset is `fast`, from which the search goes down or up as far as it pays.
    """
    xadj, adjncy, weights, _ = graph.arrays()
    rows, unit = scaled_rows(weights if preset.objective == Objective.FILL else np.ones_like(weights))
    reduction = Reduction(Csr(xadj, adjncy, rows), preset.reductions, constraints)
    fixed = len(constraints.last)
    with ExitStack() as stack:
        pool = stack.enter_context(ThreadPool(threads, stop))
        workspace = Workspace(reduction.graph.n + 1, 2, Random(seed), stop, pool)
        stack.callback(workspace.release, is_final=True)
        stack.enter_context(workspace.improving())  # one phase, or each tiny cycle would read the clock
        reduction.set_aside(border_rows(reduction.graph, fixed, preset, seed, workspace))
        reduced = reduction.graph
        progress = _Progress(reduced.n - fixed, deadline < math.inf, on_percent)
        passes = _Passes(Elimination(reduced, preset.objective, fixed), preset, seed, workspace, progress)
        if factorizations is None:
            passes.dissect(preset)
        else:
            passes.climb(Effort(factorizations, reduced.n, reduced.m, unit))
        if (best := passes.best) is None:
            return None
        if passes.preset.sweeps or deadline < math.inf:
            stop.deadline = deadline
            workspace.release()
            _polish(Polishing(best, passes.preset, seed, workspace), passes.preset, stop, progress)
    return constraints.impose(reduction.expand(best.order_array()))


class _Passes:
    """Dissections of one graph, of which the best stays. `preset` is that of the last."""

    def __init__(
        self,
        blank: Elimination,
        preset: OrderingPreset,
        seed: int,
        workspace: Workspace,
        progress: "_Progress",
    ) -> None:
        self._graph = blank.graph
        self._dissection = Dissection(blank, preset, seed, workspace, progress.add_nodes)
        self._stop, self._progress = workspace.stop, progress
        self.preset = preset
        self.best: Elimination | None = None

    def dissect(self, preset: OrderingPreset) -> None:
        degrees = np.diff(self._graph.arrays()[0])
        self.preset = preset.suited_to(degrees)._replace(imbalance=self.preset.imbalance)
        self._progress.begin(polishes=preset.sweeps > 0)
        found = self._dissection.run(self.preset)
        if not self._stop.requested:
            self.best = min(self.best or found, found, key=lambda each: each.cost(0, each.free))

    def climb(self, effort: Effort) -> None:
        """The first separator says where to begin, and each order whether to go on."""
        separator = self._dissection.survey()
        rung: Rung | None = first_rung(effort.expected_stake(separator, self._graph.total_weight))
        while rung and not self._stop.requested:
            self.dissect(rung.preset)
            rung = self.best and next_rung(rung, effort.stake(self.best))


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

    def __init__(self, nodes: int, timed: bool, on_percent: Callable[[int], None]) -> None:
        self._nodes = nodes
        self._timed = timed
        self._first_share = 1.0
        self._on_percent = on_percent
        self._ordered = self._shown = 0
        self._lock = threading.Lock()

    def begin(self, *, polishes: bool) -> None:
        """A later pass shows only once it has overtaken the earlier."""
        self._ordered = 0
        self._first_share = SHARE_BEFORE_POLISHING if polishes or self._timed else 1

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
