"""Limits that depend on the result: even blocks, and a minimum that is out of reach.

The search needs limits that stand still. These steps take its result the rest of the way.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from kahipy._core.csr import Csr
from kahipy._core.dtypes import Labels
from kahipy._core.random import Random
from kahipy._core.separator import Limits, Separator
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._initial.exact import solve_exactly
from kahipy._refinement.annealing import Annealing
from kahipy._refinement.balancing import Balancing
from kahipy._refinement.enforcing import Enforcing
from kahipy._refinement.kway_fm import KwayFM

# After so many rounds of evening, the limits fall by at least this share in each, so that they soon hold.
_PATIENT_ROUNDS = 20
_HASTY_STEP = 0.01
_LEVELLING_ROUNDS = 12
# A block may have this much more than its share of a mesh's elements. Each round aims a little lower, but
# leaves the blocks room for nearly all their nodes, since the others have nowhere to go but the separator.
_MOST_ELEMENTS = 1.09
_AIMS = np.arange(1.07, 2, 0.005)
_LEAST_ROOM = 0.995
_SHARING_ROUNDS = 20
_IDLE_ROUNDS = 6  # in a row; small blocks never get there


class Settling:
    """It has its own generator and never stops early, so a genome always settles in the same way."""

    def __init__(self, graph: Csr, limits: Limits, is_tiny: bool) -> None:
        self._separator = Separator(graph, limits)
        self._is_tiny = is_tiny
        workspace = Workspace(max(graph.n, 2), limits.k, Random(0), Stop())
        balance, enforce = Balancing(workspace), Enforcing(workspace)
        polish = KwayFM(workspace, rounds=4, patience=400), Annealing(workspace, sweeps=100, heat=0.03)
        self._refiners = balance, enforce, *polish, balance, enforce

    def evened(self, genome: Labels, limits_for: Callable[[int], list[int]], minima: Sequence[int]) -> Labels:
        """Within the limits that `limits_for` gives for the weight of its blocks."""
        weights, rounds = self._weights(genome), 0
        maxima = limits_for(sum(weights))
        while any(np.greater(weights, limits := limits_for(sum(weights)))):
            rounds += 1
            step = _HASTY_STEP if rounds > _PATIENT_ROUNDS and not self._is_tiny else 0
            maxima = [min(new, old - int(step * old)) for new, old in zip(limits, maxima, strict=True)]
            weights = self._weights(genome := self._fitted(genome, maxima, minima))
        return genome

    def shared_out(
        self,
        genome: Labels,
        limits_for: Callable[[int], list[int]],
        minima: Sequence[int],
        elements_of: Callable[[Labels], NDArray[np.int64]],
    ) -> Labels:
        """Evened, and blocks with too many elements have passed nodes on to those that have room."""
        best, least, idle = genome, (True, math.inf, math.inf), 0
        for _ in range(_SHARING_ROUNDS):
            genome = self.evened(genome, limits_for, minima)
            weights, elements = np.array(self._weights(genome)), elements_of(genome)
            limits = np.array(limits_for(int(weights.sum())))
            loads = (elements + 1) / (limits + 1) * (limits + 1).sum() / (elements + 1).sum()
            rank = (not self._is_feasible(), max(self._lack(genome, minima), 0), loads.max())
            if rank < least:
                best, least, idle = genome, rank, 0
            aims = (np.clip(aim * (weights + 1) / loads, minima, limits).astype(int) for aim in _AIMS)
            maxima = next((each for each in aims if each.sum() >= _LEAST_ROOM * weights.sum()), limits)
            if loads.max() <= _MOST_ELEMENTS or (maxima >= weights).all() or idle == _IDLE_ROUNDS:
                break
            genome, idle = self._fitted(genome, maxima.tolist(), minima), idle + 1
        return best

    def levelled(self, genome: Labels, maxima: Sequence[int], minima: Sequence[int]) -> Labels:
        """With the least lack in its neediest block that bisection finds: a lower minimum that all meet."""
        out_of_reach, lack = -1, self._lack(genome, minima)
        for _ in range(lack.bit_length() + 1 if self._is_tiny else _LEVELLING_ROUNDS):
            goal = (out_of_reach + lack) // 2
            if goal <= out_of_reach:
                break
            attempt = self._fitted(genome, maxima, [max(minimum - goal, 0) for minimum in minima])
            if self._is_feasible() and (reached := self._lack(attempt, minima)) < lack:
                genome, lack = attempt, reached
            if lack > goal:
                out_of_reach = goal
        return genome

    def _fitted(self, genome: Labels, maxima: Sequence[int], minima: Sequence[int]) -> Labels:
        self._separator.limits.set_each(maxima, list(map(min, minima, maxima)))
        self._separator.load(genome)
        for refine in [solve_exactly] if self._is_tiny else self._refiners:
            refine(self._separator)
        return self._separator.label_array()

    def _is_feasible(self) -> bool:
        return self._separator.costs()[2] < self._separator.graph.penalty

    def _weights(self, genome: Labels) -> list[int]:
        self._separator.load(genome)
        return self._separator.weight_array()[:-1].tolist()  # type: ignore[no-any-return]

    def _lack(self, genome: Labels, minima: Sequence[int]) -> int:
        return max(minimum - weight for minimum, weight in zip(minima, self._weights(genome), strict=True))
