"""The operators that make and improve separators."""

from kahipy._coarsening.level import Level
from kahipy._core.random import Random
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._multilevel.individual import Individual, snapshot
from kahipy._multilevel.plan import Plan, Preset, build_cycle, build_refiners
from kahipy._multilevel.problem import Labels, Problem
import numpy as np


class Search:
    mutation_rate = 0.1

    def __init__(self, problem: Problem, preset: Preset, seed: int, stop: Stop) -> None:
        self.problem, self.preset, self.stop = problem, preset, stop
        self.workspace = Workspace(max(problem.reduced.n, 2), problem.blocks, Random(seed), stop)
        self.level = Level(problem.reduced, problem.limits())
        self.finish = build_refiners(preset.finishers, self.workspace)
        self.improvement = build_cycle(preset.improvement, self.workspace, problem.blocks)

    def _start(self, plan: Plan) -> Individual | None:
        if self.problem.blocks == 1:
            return self.revive(np.zeros(self.problem.genome_length, np.int32))
        self.workspace.poll()
        cycle = build_cycle(plan, self.workspace, self.problem.blocks)
        cycle.run(self.level, True)
        if cycle.abandoned:
            return None
        self.finish(self.level.separator)
        return snapshot(self.level.separator)

    def quick(self) -> Individual | None:
        from kahipy._presets import FAST

        return Search(self.problem, FAST, 0, Stop()).create()

    def create(self) -> Individual | None:
        self.level.block_cut_edges()
        found = [x for x in map(self._start, self.preset.starts) if x is not None]
        best = min(found, key=lambda x: x.cost, default=None)
        for _ in range(self.preset.cycles if best else 0):
            best = self.combine(best, best)
        return best

    seed_population = create

    def adopt(self) -> Individual:
        self.level.load(self.problem.start_genome())
        self.finish(self.level.separator)
        return snapshot(self.level.separator)

    def combine(self, better: Individual, other: Individual) -> Individual:
        if self.problem.blocks == 1:
            return better
        self.level.load(better.genome)
        self.level.block_cut_edges(better.genome, other.genome)
        self.improvement.run(self.level, False)
        self.finish(self.level.separator)
        return snapshot(self.level.separator)

    def mutate(self, parent: Individual) -> Individual:
        self.level.block_cut_edges(parent.genome)
        return self._start(self.preset.starts[0]) or parent

    def revive(self, genome: Labels) -> Individual:
        self.level.load(genome)
        return snapshot(self.level.separator)

    def labels(self, individual: Individual) -> Labels:
        return self.problem.rename(self.problem.expand(individual.genome))
