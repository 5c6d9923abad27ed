"""The kernels choose among orders by their own count of the factor, so that count must be exact."""

import random

import networkx as nx
import pytest

import kahipy
from kahipy._core.random import Random
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._ordering.dissection import Dissection
from kahipy._ordering.elimination import Elimination
from kahipy._ordering.greedy import Greedy, Rule
from kahipy._ordering.polishing import Polishing
from kahipy._ordering.presets import PRESETS
from kahipy._parallel.pool import ThreadPool
from tests.oracle import Sample, grid
from tests.ordering import naive


def weighted(sample, seed):
    return sample._replace(weights=random.Random(seed).choices([1, 1, 2, 3], k=sample.n))


def recount(sample, elimination):
    order = elimination.order_array().tolist()
    assert sorted(order) == list(range(sample.n))
    rows, groups = naive.blown_up(sample, sample.node_weights)
    return sum(naive.column_counts(rows, [row for v in order for row in groups[v]]))


def greedy_for(sample):
    graph = naive.csr(sample)
    return Greedy(Workspace(sample.n + 1, 2, Random(0), Stop()), graph), Elimination(graph)


@pytest.mark.parametrize("seed", range(60))
def test_reordering_any_tree_top_keeps_the_count_exact_and_never_raises_it(seed):
    sample, rng = weighted(naive.random_graph(seed, 70), seed), random.Random(seed)
    greedy, elimination = greedy_for(sample)
    costs = []
    for cutoff in [0, *rng.choices(range(sample.n), k=4)]:
        greedy(elimination, rng.choice(list(Rule)), cutoff)
        costs.append(elimination.cost(0, sample.n))
        assert costs[-1] == recount(sample, elimination)
    assert costs == sorted(costs, reverse=True)


@pytest.mark.parametrize("seed", range(20))
def test_the_count_stays_exact_when_the_lists_of_hubs_go_stale(seed):
    rng, n = random.Random(seed), 900
    edges = {(rng.randrange(2 + seed % 4), v) for v in rng.choices(range(5, n), k=2 * n)}
    edges |= {(v, v + rng.randint(1, 4)) for v in rng.choices(range(n - 4), k=rng.randint(0, 2 * n))}
    sample = Sample(n, sorted(edges))
    greedy, elimination = greedy_for(sample)
    for cutoff in (0, 1, 3, 10):
        greedy(elimination, rng.choice(list(Rule)), cutoff)
        assert elimination.cost(0, sample.n) == recount(sample, elimination)


@pytest.mark.parametrize("rule", [Rule.DEGREE, Rule.FILL, Rule.MEAN_FILL, Rule.DAMPED_FILL])
def test_greedy_elimination_of_a_grid_beats_the_band(rule):
    sample = grid(30, 30)
    greedy, elimination = greedy_for(sample)
    greedy(elimination, rule)
    band = sum(naive.column_counts(sample, range(sample.n)))
    assert elimination.cost(0, sample.n) == recount(sample, elimination) < 0.45 * band


def test_minimum_degree_orders_a_tree_without_fill():
    sample = Sample(200, [(random.Random(v).randrange(v), v) for v in range(1, 200)])
    greedy, elimination = greedy_for(sample)
    greedy(elimination, Rule.DEGREE)
    assert elimination.cost(0, sample.n) == 199


def test_only_a_thick_separator_is_the_best_of_more_attempts(monkeypatch):
    choices, choose = [], Dissection._choose_separator
    monkeypatch.setattr(Dissection, "_choose_separator", lambda *a: choices.append(choose(*a)) or choices[-1])

    def attempts_at_the_top(graph, threads=1):
        choices.clear()
        kahipy.node_ordering(graph, preconfiguration="fast", threads=threads)
        return choices[0].attempts

    assert attempts_at_the_top(grid(50, 50).graph()) == 2
    assert attempts_at_the_top(nx.random_regular_graph(6, 2500, 0)) == 8
    # The smaller jobs of many threads must get what one thread would give them.
    assert attempts_at_the_top(nx.disjoint_union_all(2 * [nx.random_regular_graph(6, 1500, 0)]), 4) == 1


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("name", ["fast", "eco", "strong"])
def test_a_dissection_down_to_tiny_leaves_counts_exactly(name, seed, monkeypatch):
    monkeypatch.setattr("kahipy._ordering.dissection.LARGE_NODES", 20)
    sample = weighted(naive.random_graph(seed, 80), seed)
    preset = PRESETS["fill"][name]._replace(leaf_nodes=1 + seed % 5, rival_rules=())
    reported = []
    with ThreadPool(1 + seed % 3, Stop()) as pool:
        workspace, blank = Workspace(sample.n + 1, 2, Random(0), Stop(), pool), Elimination(naive.csr(sample))
        elimination = Dissection(blank, preset, seed, workspace, reported.append).run(preset)
        costs = [elimination.cost(0, sample.n)]
        assert costs[0] == recount(sample, elimination)
        polishing = Polishing(elimination, preset, seed, workspace)
        for size in polishing.sizes(0):
            polishing.round(size)
            costs.append(elimination.cost(0, sample.n))
    assert costs == sorted(costs, reverse=True)
    assert elimination.cost(0, sample.n) == recount(sample, elimination)
    assert sum(reported) == sample.n
