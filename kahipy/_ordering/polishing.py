"""Improving a finished order: subtrees of its elimination tree are dissected anew, and the better stays."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kahipy._core.dtypes import NodeIds
from kahipy._core.workspace import Workspace
from kahipy._ordering import fill
from kahipy._ordering.dissection import ANY_HEIGHT, Domain
from kahipy._ordering.dissector import Dissector
from kahipy._ordering.elimination import Elimination, Objective
from kahipy._ordering.presets import OrderingPreset

SHRINKAGE = 0.5  # of the subtrees from one round to the next
# Paths within this share of the height count as critical, and are to get that much shorter.
MARGIN = 0.04
MOST_ATTEMPTS = 16
GOLDEN_RATIO = 0.618  # its multiples spread evenly


class Outcome(NamedTuple):
    score: tuple[float, float]
    order: NodeIds
    columns: NDArray[Any]


class Polishing:
    """The result of a round depends on the seed alone. A stop leaves a complete order."""

    def __init__(
        self, elimination: Elimination, preset: OrderingPreset, seed: int, workspace: Workspace
    ) -> None:
        self._best = elimination
        self._preset = preset
        self._seed = seed
        self._workspace = workspace
        self._for_height = elimination.objective == Objective.HEIGHT
        self._runs = 0
        self._credit = 0.0

    def sizes(self, sweep: int) -> list[int]:
        """Those of the rounds of a sweep, from the top of the tree down. They differ between sweeps."""
        size = float(self._best.free)
        if sweep < self._preset.sweeps:
            size = min(size, self._preset.polished_nodes)
        sizes = [int(size)]
        size *= SHRINKAGE ** (1 - sweep * GOLDEN_RATIO % 1)
        while size > self._preset.leaf_nodes:
            sizes.append(int(size))
            size *= SHRINKAGE
        return sizes

    def round(self, most_nodes: int) -> bool:
        """Retry the largest subtrees with up to `most_nodes` that matter. Returns whether there are any."""
        domains, tallest = self._subtrees(most_nodes)
        if not domains:
            return False
        share = sum(domain.end - domain.start for domain in domains) / self._best.free
        self._credit += self._preset.effort
        attempts = min(int(self._credit / share), MOST_ATTEMPTS)
        self._credit -= attempts * share
        runs = range(self._runs + 1, self._runs + 1 + attempts)
        self._runs += attempts
        if runs:
            self._workspace.map([partial(self._improve, domain, runs, tallest) for domain in domains])
        return True

    def _subtrees(self, most_nodes: int) -> tuple[list[Domain], int]:
        """Also the height of the tree. The order becomes a postorder, in which they are ranges."""
        order, columns = self._best.order_array(), self._best.column_array()
        parent = fill.parents(self._best.graph, order)
        weights = self._best.graph.arrays()[2][order]
        sizes = fill.subtree_sums(parent, np.ones(len(order)))
        heights, above = fill.heights(parent, weights), fill.path_sums(parent, weights) - weights
        columns["height"][order] = heights
        tallest = int(heights.max(initial=0))
        chosen = (sizes <= most_nodes) & (np.append(sizes, most_nodes + 1)[parent] > most_nodes)
        if self._for_height:
            chosen &= above + heights > (1 - MARGIN) * tallest
        chosen &= sizes > self._preset.leaf_nodes
        ordered = fill.postorder(parent)
        order[:] = order[ordered]
        ends = np.flatnonzero(chosen[ordered]) + 1
        roots = ordered[ends - 1]
        rows = zip((ends - sizes[roots]).tolist(), ends.tolist(), above[roots].tolist(), strict=True)
        return [Domain(start, end, 0, weight) for start, end, weight in rows], tallest

    def _improve(self, domain: Domain, runs: range, tallest: int, lane: Workspace) -> None:
        best = self._outcome(self._best, domain)
        height, threads = self._best.height(domain.start, domain.end), lane.threads
        for first in range(0, len(runs), threads):
            jobs = [
                partial(self._retry, domain, run, height, tallest) for run in runs[first : first + threads]
            ]
            best = min([best, *filter(None, lane.map(jobs))], key=lambda outcome: outcome.score)
        self._best.order_array()[domain.start : domain.end] = best.order
        self._best.column_array()[best.order] = best.columns

    def _new_dissector(self, lane: Workspace) -> Dissector:
        graph = self._best.graph
        scratch = Elimination(graph, self._best.objective, graph.n - self._best.free)
        return Dissector(lane, scratch, self._preset, self._seed)

    def _retry(self, domain: Domain, run: int, height: int, tallest: int, lane: Workspace) -> Outcome | None:
        if lane.stop.reached():
            return None
        dissector = lane.kernel(self._new_dissector)
        scratch, span = dissector.elimination, slice(domain.start, domain.end)
        scratch.order_array()[span] = self._best.order_array()[span]
        enough = 0 if domain.above == 0 else int((1 - 2 * MARGIN) * tallest) - domain.above
        if not dissector.reorder(domain, run, enough, height if self._for_height else ANY_HEIGHT):
            return None
        if scratch.height(domain.start, domain.end) + domain.above > tallest:
            return None
        return self._outcome(scratch, domain)

    def _outcome(self, elimination: Elimination, domain: Domain) -> Outcome:
        order = elimination.order_array()[domain.start : domain.end].copy()
        cost, height = (
            elimination.cost(domain.start, domain.end),
            elimination.height(domain.start, domain.end),
        )
        score = (height, cost) if self._for_height else (cost, height)
        return Outcome(score, order, elimination.column_array()[order])
