"""Random mixes of all constraints. Each mix is drawn from a planted separator, so it can be met."""

import math
import random
from fractions import Fraction
from functools import partial
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

from kahipy._core.dtypes import BLOCK
from kahipy._core.separator import Limits, Separator
from kahipy._core.stop import Stop
from kahipy._refinement.annealing import Annealing
from kahipy._refinement.flow.search import FlowSearch
from kahipy._refinement.kway_fm import KwayFM
from kahipy._refinement.packing import Repacking
from kahipy._search.constraints import FREE, Constraints
from kahipy._search.presets import preset_named
from kahipy._search.problem import Problem
from kahipy._search.solve import solve
from tests.kernels import csr_of, hub_graph, random_graph, union, with_twins, workspace_for
from tests.oracle import Sample, grid, judge, path

IMBALANCE = Fraction(1, 4)
PRESETS = ["fast", "eco", "strong", "paper"]
ANNEALING = partial(Annealing, sweeps=20, heat=0.1)
FLOWS = partial(FlowSearch, rounds=2, oversize=1, layers=8, piercings=20)


class Mix:
    def __init__(self, rng, sample, k):
        self.sample, self.k = sample, k
        self.network = nx.Graph(sample.edges)
        self.network.add_nodes_from(range(sample.n))
        shares = rng.choice([None, tuple(Fraction(rng.randint(1, 4)) for _ in range(k))])
        total, parts = sum(sample.node_weights), shares or [1] * k
        self.limits = [
            int((1 + IMBALANCE) * math.ceil(Fraction(total * part) / sum(parts))) for part in parts
        ]
        self.planted = planted = self._plant(rng)
        costs = rng.choice([None, np.array(rng.choices([0, 1, 3, 20], k=sample.n))])
        self.costs = sample.node_weights if costs is None else costs.tolist()
        fixing, protecting = rng.choices([0, 0.03, 0.2], k=2)
        fixed = np.array([label if rng.random() < fixing else FREE for label in planted], BLOCK)
        protected = np.array([label != k and rng.random() < protecting for label in planted])
        self.constraints = Constraints(
            costs, fixed if fixing else None, protected if protecting else None, shares, rng.random() < 0.5
        )

    def _plant(self, rng):
        """Connected blocks, grown in turns."""
        labels, room = [self.k] * self.sample.n, list(self.limits)
        fronts = [[v] for v in rng.choices(range(self.sample.n), k=self.k)]
        while any(fronts):
            for block, front in enumerate(fronts):
                if front and labels[v := front.pop(0)] == self.k:
                    fits = self.sample.node_weights[v] <= room[block]
                    if fits and all(labels[u] in (block, self.k) for u in self.network[v]):
                        labels[v] = block
                        room[block] -= self.sample.node_weights[v]
                        front.extend(self.network[v])
        return labels

    def breach(self, labels):
        """The name of a constraint that the labels break, if any."""
        _, fixed, protected, _, connected = self.constraints[:5]
        blocks = [[v for v, label in enumerate(labels) if label == block] for block in range(self.k)]
        loads = [sum(self.sample.node_weights[v] for v in block) for block in blocks]
        if any(load > limit for load, limit in zip(loads, self.limits, strict=True)):
            return "limit"
        if fixed is not None and any(
            wish not in (FREE, label) and label != self.k for wish, label in zip(fixed, labels, strict=True)
        ):
            return "misplaced"
        if connected and not all(nx.is_connected(self.network.subgraph(block)) for block in blocks if block):
            return "connected"
        if fixed is not None and any(
            wish not in (FREE, label) for wish, label in zip(fixed, labels, strict=True)
        ):
            return "cut"
        if protected is not None and any(labels[v] == self.k for v in np.flatnonzero(protected)):
            return "cut"
        return None

    def cost(self, labels):
        empty_blocks = self.k - len(set(labels) - {self.k})
        return empty_blocks, sum(
            cost for cost, label in zip(self.costs, labels, strict=True) if label == self.k
        )

    def solve(self, preset, start=None, **options):
        start = None if start is None else np.array(start, BLOCK)
        problem = Problem(self.sample.graph(), self.k, IMBALANCE, 0, start, constraints=self.constraints)
        announced = []
        labels = solve(problem, preset_named(preset), 0, Stop(), on_improvement=announced.append, **options)
        judge(self.sample, labels, self.k)
        labels = labels.tolist()
        assert announced[-1:] == ([] if self.breach(labels) else [self.cost(labels)[1]])
        return labels


def tiny_mix(seed):
    rng = random.Random(seed)
    k = rng.choice([2, 2, 3, 4])
    n = rng.randint(k, {2: 8, 3: 6, 4: 5}[k])
    edges = [pair for pair in combinations(range(n), 2) if rng.random() < 0.4]
    return Mix(rng, Sample(n, edges, rng.choices([0, 1, 2, 5], k=n)), k)


def larger_mix(seed):
    rng = random.Random(seed)
    n = rng.choice([20, 60, 200])
    sample = rng.choice(
        [
            grid(n // 10 + 2, 10),
            random_graph(rng, n, 3 * n // 2),
            hub_graph(rng, n),
            with_twins(grid(n // 20 + 2, 5), 3),
            union(grid(n // 10 + 1, 6), path(n // 4), path(1), grid(3, 3)),
        ]
    )
    weights = rng.choice([None, rng.choices([0, 1, 2, 5], k=sample.n)])
    return Mix(rng, sample._replace(weights=weights), rng.choice([2, 3, 5, 8]))


@pytest.mark.parametrize("seed", range(80))
def test_a_tiny_graph_gets_the_optimum(seed):
    mix = tiny_mix(seed)
    k, edges = mix.k, mix.sample.edges
    best = min(
        mix.cost(labels)
        for labels in product(range(k + 1), repeat=mix.sample.n)
        if all(labels[u] == labels[v] or k in (labels[u], labels[v]) for u, v in edges)
        and not mix.breach(labels)
    )
    labels = mix.solve(PRESETS[seed % 3])
    assert (mix.breach(labels), mix.cost(labels)) == (None, best)


@pytest.mark.parametrize("seed", range(60))
def test_the_search_meets_every_constraint(seed):
    mix = larger_mix(seed)
    assert mix.breach(mix.solve(PRESETS[1 + seed % 2], threads=1 + (seed % 3 == 0))) is None


@pytest.mark.parametrize("seed", range(40))
def test_a_hasty_search_at_worst_leaves_protected_nodes_in_the_separator(seed):
    mix = larger_mix(seed)
    assert mix.breach(mix.solve("fast")) in (None, "cut")
    assert mix.breach(mix.solve("paper", algorithm=["adv", "simple"][seed % 2])) in (None, "cut")


@pytest.mark.parametrize("seed", range(40))
def test_a_feasible_start_stays_feasible_and_gets_no_worse(seed):
    mix = larger_mix(seed)
    labels = mix.solve(PRESETS[seed % 4], start=mix.planted)
    assert mix.breach(labels) is None
    assert mix.cost(labels) <= mix.cost(mix.planted)


@pytest.mark.parametrize("refiner", [partial(KwayFM, rounds=3, patience=50), ANNEALING, FLOWS])
def test_local_search_does_not_split_a_connected_block(refiner):
    gain = 0
    for seed in range(15):
        rng = random.Random(seed)
        mix = Mix(rng, random_graph(rng, 60, 85), 3)
        limits = Limits(3)
        limits.set_each(mix.limits, [0] * 3)
        limits.connected = True
        separator = Separator(csr_of(mix.sample), limits)
        separator.load(np.array(mix.planted, BLOCK))
        refiner(workspace_for(mix.sample, 3, seed))(separator)
        labels = separator.label_array()
        blocks = [np.flatnonzero(labels == block) for block in range(3)]
        assert all(nx.is_connected(mix.network.subgraph(block)) for block in blocks if len(block))
        gain += mix.planted.count(3) - separator.costs()[2]
    assert gain > 0


def test_repacking_leaves_fixed_nodes_in_their_blocks():
    sample = hub_graph(random.Random(0), 300)
    free = Problem(sample.graph(), 6, IMBALANCE)
    labels = solve(free, preset_named("fast"), 0, Stop()).copy()
    labels[100:110] = 6  # so that there is something to gain
    fixed = np.where((np.arange(sample.n) % 10 == 9) & (labels < 6), labels, FREE).astype(BLOCK)
    graph = csr_of(sample).with_costs(np.where(fixed == FREE, 1, sample.n), sample.n, fixed)
    separator = Separator(graph, free.limits())
    separator.load(labels)
    Repacking(workspace_for(sample, 6), 1_000_000)(separator)
    assert separator.costs()[2] < np.count_nonzero(labels == 6)
    assert (separator.label_array() == fixed)[fixed != FREE].all()
