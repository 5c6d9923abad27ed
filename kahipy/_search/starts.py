"""Making separators from scratch, by whichever of a config's starts suits the graph."""

import math

import numpy as np

from kahipy._coarsening.level import Level
from kahipy._core.dtypes import BLOCK
from kahipy._core.workspace import Workspace
from kahipy._initial.hubs import HubsFirst
from kahipy._multilevel.config import ALL_NODES, build_cycle, build_refiners
from kahipy._multilevel.cycle import Cycle
from kahipy._search.config import SearchConfig
from kahipy._search.individual import Individual, snapshot
from kahipy._search.problem import Problem

# A kind of start whose best is this much heavier than the best of all is drawn e times less often.
_TOLERANCE = 0.04
# Multilevel starts vary so much from run to run that none is written off.
_LEAST_ODDS = 0.3
# Before there is a separator to go by, blocks are assumed to lose this share to it.
_FIRST_CUT = 0.03
# Aiming at full blocks leaves up to this much slack. One start in four aims at equal blocks instead.
_MOST_SLACK = 0.03
_EQUAL_RATE = 0.25
_EQUAL_BLOCKS = 1e18  # a slack that leaves all room to the blocks


class Starts:
    def __init__(self, problem: Problem, config: SearchConfig, level: Level, workspace: Workspace) -> None:
        self._problem = problem
        self._config = config
        self._level = level
        self._workspace = workspace
        self._kinds = [start for start in config.starts if problem.suits(start.kind, start.most_edges)]
        self._owed = len(self._kinds)
        self._cycles: dict[int, Cycle] = {}
        self._lightest: list[int] = []  # per start that has run
        self.finish = build_refiners(config.finishers, workspace)

    @property
    def owes_a_try(self) -> bool:
        return len(self._lightest) < self._owed

    def rotate(self, place: int, threads: int) -> None:
        """Share the first try of each kind with other threads."""
        first, end = (-(-each * len(self._kinds) // threads) for each in (place, place + 1))
        self._owed = end - first
        self._kinds = self._kinds[first:] + self._kinds[:first]

    def trivial(self) -> Individual | None:
        """The answer, where no weight needs to be cut."""
        separator = self._level.separator
        if self._problem.blocks == 1:
            self._level.load(np.zeros(self._problem.genome_length, BLOCK))
            self.finish(separator)
            return snapshot(separator)
        packer = HubsFirst(self._workspace)
        for cut_weightless in (False, True) if self._problem.has_weightless_nodes else (False,):
            if packer.pack_components(self._level, cut_weightless) and not any(separator.costs()):
                if cut_weightless:
                    self.finish(separator)
                return snapshot(separator)
        return None

    def next(self, *parents: Individual) -> Individual | None:
        """A new separator, or None if a stop came first. No cut edge of a parent is contracted."""
        kind = self._draw() if len(self._lightest) == len(self._kinds) else len(self._lightest)
        if kind not in self._cycles:
            self._cycles[kind] = build_cycle(self._kinds[kind], self._workspace, self._problem.blocks)
        self._aim()
        self._level.block_cut_edges(*(parent.genome for parent in parents))
        self._cycles[kind].run(self._level, True)
        if self._cycles[kind].abandoned:
            return None
        self.finish(self._level.separator)
        individual = snapshot(self._level.separator)
        if kind == len(self._lightest):
            self._lightest.append(individual.weight)
        self._lightest[kind] = min(self._lightest[kind], individual.weight)
        self._drop_next_if_useless()
        return individual

    def _drop_next_if_useless(self) -> None:
        tried, weight = len(self._lightest), self._problem.reduced.total_weight
        if tried < len(self._kinds) and min(self._lightest) > self._kinds[tried].thickest * weight:
            del self._kinds[tried]
            self._owed -= tried < self._owed

    def _draw(self) -> int:
        best = min(self._lightest)
        # Small separators differ by chance, so a node or two count for little.
        scale = _TOLERANCE * best + 2 * self._problem.mean_node_weight + 1e-9
        odds = [
            max(
                math.exp((best - weight) / scale),
                0 if start.coarsest_nodes == ALL_NODES else _LEAST_ODDS,
            )
            for start, weight in zip(self._kinds, self._lightest, strict=True)
        ]
        ticket = self._workspace.rng.fraction() * sum(odds)
        for kind, share in enumerate(odds):
            ticket -= share
            if ticket < 0:
                return kind
        return self._lightest.index(best)

    def _aim(self) -> None:
        weight, rng = self._problem.reduced.total_weight, self._workspace.rng
        limits = self._level.separator.limits
        if not self._config.adaptive or self._problem.blocks == 2:
            limits.aim(weight, 0, _EQUAL_BLOCKS)
        elif not self._lightest:
            limits.aim(weight, _FIRST_CUT * weight, _EQUAL_BLOCKS)
        else:
            slack = _EQUAL_BLOCKS if rng.fraction() < _EQUAL_RATE else _MOST_SLACK * rng.fraction()
            limits.aim(weight, min(self._lightest), slack)
