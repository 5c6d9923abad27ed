"""Making separators from scratch. A preset's starts compete, and those that do well are drawn more often."""

import math
from collections.abc import Sequence

import numpy as np

from kahipy._coarsening.level import Level
from kahipy._core.dtypes import BLOCK
from kahipy._core.workspace import Workspace
from kahipy._initial.exact import solve_exactly
from kahipy._initial.front import Front
from kahipy._initial.hubs import HubsFirst
from kahipy._multilevel.config import build_cycle, build_refiners
from kahipy._multilevel.cycle import Cycle
from kahipy._refinement.balancing import Balancing
from kahipy._refinement.enforcing import Enforcing
from kahipy._refinement.refiner import Refiner
from kahipy._search.config import SearchConfig, Start, View
from kahipy._search.individual import Individual, by_cost, snapshot
from kahipy._search.problem import Problem

# A start whose best is this much heavier than the best of all is drawn e times less often.
_TOLERANCE = 0.04
# Multilevel starts vary so much from run to run that these odds remain, divided by the tries so far.
_LEAST_ODDS = 0.3
# A start that is this many times as heavy as the best is not finished.
_HOPELESS = 1.3
# Aiming at full blocks leaves up to this much slack. One start in four aims at equal blocks instead.
_MOST_SLACK = 0.03
_EQUAL_RATE = 0.25
_EQUAL_BLOCKS = 1e18  # a slack that leaves all room to the blocks
# Before there is a separator to go by, a mesh's blocks are assumed to lose this share to it.
_FIRST_CUT = 0.03
# More tries are owed if the best start breaks a constraint, or mending it multiplied its weight by this.
_SPOILT = 4
_MOST_RETRIES = 5
_LONE_TRIES = 3  # of a bisection on the dual that no other start comes close to


class _Entrant:
    """A start, and how it has done."""

    def __init__(self, start: Start) -> None:
        self.start = start
        self.kernels: tuple[Cycle, Refiner] | None = None
        self.tries = 0
        self.lightest = math.inf


class Starts:
    def __init__(self, problem: Problem, config: SearchConfig, level: Level, workspace: Workspace) -> None:
        self._problem = problem
        self._config = config
        self._level = level
        self._workspace = workspace
        self._entrants = [
            _Entrant(each) for each in config.starts if problem.suits(each.kind, each.most_edges)
        ]
        self._owed = list(self._entrants)  # a first try
        self._lightest = math.inf
        self._most_feasible = problem.reduced.penalty - 1
        self._cut_weight = 0
        self._has_answer = False
        self.is_exact = problem.is_tiny and not config.is_published
        self._balance = Balancing(workspace)
        self._enforce = Enforcing(workspace, insists=True)
        self.finish = build_refiners(config.finishers, workspace)

    @property
    def owes_a_try(self) -> bool:
        return bool(self._owed)

    @property
    def _cut(self) -> float:
        """The weight that the lightest start takes from the blocks."""
        return self._cut_weight if self._problem.reduced.has_costs else self._lightest

    def begin_run(self) -> None:
        """The next start is finished whatever it weighs, since a run needs a separator of its own."""
        self._has_answer = False

    def share(self, place: int, partners: int) -> None:
        """Leave the other first tries to the partners, whose results come through `learn`."""
        self._owed = self._owed[place % len(self._owed) :: partners] if self._owed else []

    def results(self) -> tuple[float, ...]:
        return tuple(each.lightest for each in self._entrants)

    def learn(self, results: Sequence[float]) -> None:
        for entrant, weight in zip(self._entrants, results, strict=False):
            if weight < entrant.lightest:
                entrant.lightest, entrant.tries = weight, max(entrant.tries, 1)
                self._lightest = min(self._lightest, weight)

    def current(self) -> Individual:
        """The level's separator, brought within the constraints. Every individual comes through here."""
        self._enforce(self._level.separator)
        return snapshot(self._level.separator)

    def trivial(self) -> Individual | None:
        """The best answer, where the graph is tiny or no weight needs to be cut."""
        separator = self._level.separator
        if self._problem.blocks == 1 and not self.is_exact:
            self._level.load(np.zeros(self._problem.genome_length, BLOCK))
            self.finish(separator)
            return self.current()
        if self.is_exact:
            solve_exactly(separator)
            return snapshot(separator)
        packer = HubsFirst(self._workspace)
        for cut_costless in (False, True) if self._problem.has_costless_nodes else (False,):
            if packer.pack_components(self._level, cut_costless) and not any(separator.costs()):
                if cut_costless:
                    self.finish(separator)
                if (packed := self.current()).cost == (0, 0):
                    return packed
        return None

    def next(self, *parents: Individual) -> Individual | None:
        """A new separator; None if it is hopeless or a stop came first. Parents' cuts are not contracted."""
        entrant = self._owed.pop(0) if self._owed else self._draw()
        cycle, finish = self._prepare(entrant)
        self._level.block_cut_edges(*(parent.genome for parent in parents))
        cycle.run(self._level, True)
        if cycle.abandoned:
            return None
        separator, individual = self._level.separator, None
        unenforced = separator.costs()[2]
        self._enforce(separator)
        if separator.costs()[2] <= self._bound():
            finish(separator)
            self._balance(separator)
            individual, self._has_answer = self.current(), True
            if individual.weight < self._lightest:
                self._lightest, self._cut_weight = individual.weight, separator.cut_weight()
        entrant.tries += 1
        entrant.lightest = min(entrant.lightest, separator.costs()[2])
        while self._owed and not self._is_worth_a_try(self._owed[0].start):
            del self._owed[0]
        is_spoilt = self._lightest > min(_SPOILT * unenforced, self._most_feasible)
        if is_spoilt and self._problem.is_constrained and not self._owed and entrant.tries < _MOST_RETRIES:
            self._owed.append(entrant)
        if not self._owed and self._problem.blocks == 2 and self._config.moves:
            self._owed = self._lone_leader()
        return individual

    def _lone_leader(self) -> list[_Entrant]:
        """A start that alone sees the good cuts has no rival to make up for its bad luck."""
        close = [each for each in self._entrants if each.lightest <= _HOPELESS * self._lightest]
        is_alone = len(close) == 1 and close[0].start.view == "hypergraph"
        return close if is_alone and close[0].tries < _LONE_TRIES else []

    def finished(self, start: Individual) -> Individual:
        self._level.load(start.genome)
        self.finish(self._level.separator)
        return min(self.current(), start, key=by_cost)

    def is_close(self, start: Individual) -> bool:
        """Whether finishing might make it the best of all starts."""
        return start.weight <= (1 + _TOLERANCE) * self._lightest + self._problem.mean_node_cost

    def promise(self, view: View) -> float:
        """From 1 for the view of the best start to 0 for one whose starts are far worse or were left out."""
        if math.isinf(self._lightest):
            return 1
        return max((self._odds(each) for each in self._entrants if each.start.view == view), default=0)

    def _prepare(self, entrant: _Entrant) -> tuple[Cycle, Refiner]:
        if entrant.kernels is None:
            cycle = build_cycle(entrant.start.cycle, self._workspace, self._problem.blocks)
            entrant.kernels = cycle, build_refiners(entrant.start.finishers, self._workspace)
        if isinstance(front := entrant.kernels[0].initial, Front):
            front.bound = int(min(self._bound(), self._problem.reduced.total_cost))
        self._aim(entrant)
        return entrant.kernels

    def _bound(self) -> float:
        bound = _HOPELESS * self._lightest + 2 * self._problem.reduced.dearest_node
        return bound if self._has_answer and not self._config.is_published else math.inf

    def _is_worth_a_try(self, start: Start) -> bool:
        rivals = [each.lightest for each in self._entrants if each.tries and each.start.view == start.view]
        if min(rivals, default=0) > start.tolerance * self._lightest:
            return False
        return start.thinnest <= self._cut / max(self._problem.reduced.total_weight, 1) <= start.thickest

    def _odds(self, entrant: _Entrant) -> float:
        if not entrant.tries:
            return 0
        # Small separators differ by chance, so a node or two count for little.
        scale = _TOLERANCE * self._lightest + 2 * self._problem.mean_node_cost + 1e-9
        return math.exp(min(self._lightest - entrant.lightest, 0) / scale)

    def _draw(self) -> _Entrant:
        odds = [
            max(self._odds(each), _LEAST_ODDS / each.tries)
            if each.tries and each.start.view in ("graph", "hypergraph")
            else self._odds(each)
            for each in self._entrants
        ]
        ticket = self._workspace.rng.fraction() * sum(odds)
        for entrant, share in zip(self._entrants, odds, strict=True):
            ticket -= share
            if ticket < 0:
                return entrant
        return self._entrants[0]

    def _aim(self, entrant: _Entrant) -> None:
        view = entrant.start.view
        weight, rng = self._problem.reduced.total_weight, self._workspace.rng
        limits = self._level.separator.limits
        if self._config.is_published or self._problem.blocks == 2 or self._problem.reduced.has_fixed:
            limits.aim(weight, 0, _EQUAL_BLOCKS)
        elif math.isinf(self._lightest) or not (entrant.tries or entrant.start.fills_blocks):
            limits.aim(weight, _FIRST_CUT * weight * (view == "graph"), _EQUAL_BLOCKS)
        else:
            # Natural cuts need all the slack that there is, unless the separator gives them more.
            is_thin = view == "hypergraph" and self._cut < _MOST_SLACK * weight
            slack = _EQUAL_BLOCKS if is_thin or rng.fraction() < _EQUAL_RATE else _MOST_SLACK * rng.fraction()
            limits.aim(weight, self._cut, slack)
