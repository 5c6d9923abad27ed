import random
from itertools import pairwise

import numpy as np
import pytest

import kahipy
from kahipy._core.stop import Stop
from kahipy._search import Problem, new_search
from kahipy._search.config import cycle_work
from kahipy._search.presets import STRONG, preset_named
from kahipy._search.search import MultilevelSearch
from tests.kernels import odd_case, odd_sample, with_twins
from tests.oracle import Sample, grid, judge

CONFIGURATIONS = [("fast", "adv"), ("eco", "adv"), ("strong", "adv"), ("paper", "adv"), ("strong", "simple")]
every_search = pytest.mark.parametrize(("preset", "algorithm"), CONFIGURATIONS)


def search_for(problem, preset, algorithm, seed=0, stop=None):
    return new_search(problem, preset_named(preset), seed, stop or Stop(), algorithm)


def assert_sound(sample, search, individual, imbalance):
    weight, _ = judge(sample, search.labels(individual), search.problem.k, imbalance)
    assert weight <= individual.weight
    assert search.revive(individual.genome).matches(individual)


@every_search
def test_offspring_is_sound_and_no_worse_than_the_better_parent(preset, algorithm):
    for seed in range(25):
        rng = random.Random(seed)
        sample, imbalance = odd_sample(rng), rng.choice([0, 0.03, 0.5])
        problem = Problem(sample.graph(), rng.choice([2, 3, 8]), imbalance, rng.choice([0, 0, 0.6]))
        search = search_for(problem, preset, algorithm, seed)
        population = [search.quick(), search.create()]
        for _ in range(3):
            better, other = sorted(rng.sample(population, 2), key=lambda individual: individual.cost)
            child = search.combine(better, other)
            assert child.cost <= better.cost, seed
            population += [child, search.mutate(child)]
        for individual in population:
            assert_sound(sample, search, individual, imbalance)


@pytest.mark.parametrize("preset", ["eco", "strong", "paper"])
def test_offspring_has_the_good_cut_of_each_parent(preset):
    # A heavy path with two light nodes. Each parent cuts at one of them.
    sample = grid(1, 300)._replace(weights=[1 if v in (90, 210) else 50 for v in range(300)])
    search = search_for(Problem(sample.graph(), 3, 0.5), preset, "adv")
    parents = [
        search.revive(np.int32([0] * a + [3] + [1] * (b - a - 1) + [3] + [2] * (299 - b)))
        for a, b in [(90, 180), (120, 210)]
    ]
    assert [parent.weight for parent in parents] == [51, 51]
    assert search.combine(*parents).separator.tolist() == [90, 210]


@every_search
def test_an_adopted_start_is_rebalanced(preset, algorithm):
    for seed in range(40):
        case = odd_case(seed, balanced=False)
        problem = Problem(case.sample.graph(), case.k, 0.1, start=case.separator.label_array())
        search = search_for(problem, preset, algorithm, seed)
        assert_sound(case.sample, search, search.adopt(), 0.1)


@every_search
def test_after_the_deadline_only_quick_makes_something_new(preset, algorithm):
    sample = grid(20, 20)
    search = search_for(Problem(sample.graph(), 4, 0.03), preset, algorithm, stop=Stop(0))
    first = search.quick()
    assert first.weight <= 60
    assert search.create() is None
    for individual in (first, search.mutate(first), search.combine(first, first)):
        assert_sound(sample, search, individual, 0.03)


def test_twins_share_a_gene():
    sample = with_twins(grid(10, 21), 3)
    problem = Problem(sample.graph(), 2, 0.03)
    assert problem.genome_length == 210
    search = search_for(problem, "eco", "adv")
    assert judge(sample, search.labels(search.create()), 2, 0.03)[0] == 30


def test_moves_run_even_where_the_starts_take_the_whole_budget():
    problem = Problem(grid(60, 60).graph(), 8, 0.03)
    preset = STRONG._replace(k_way=STRONG.k_way._replace(effort=0.1))
    search, works = MultilevelSearch(problem, preset, 0, Stop()), []
    search.on_birth = lambda birth: birth.lineage.portfolio.work and works.append(search.work)
    search.create()
    assert works[0] > 0.1 * cycle_work(problem)


@pytest.mark.parametrize(("spokes", "has_hubs"), [(0, False), (40, False), (1000, True)])
def test_a_hub_counts_by_its_share_of_the_edges(spokes, has_hubs):
    mesh = grid(100, 100)
    graph = kahipy.Graph.from_edges([*mesh.edges, *((0, 9999 - spoke) for spoke in range(spokes))])
    assert ("hubs" in Problem(graph, 2, 0.03).kinds) == has_hubs


@pytest.mark.parametrize("preset", ["eco", "strong"])
def test_a_grid_of_long_streets_is_cut_about_like_the_grid(preset):
    town, steps = grid(12, 12), 15
    streets = [[u, *range(144 + i * steps, 144 + (i + 1) * steps), v] for i, (u, v) in enumerate(town.edges)]
    sample = Sample(144 + len(streets) * steps, [edge for street in streets for edge in pairwise(street)])
    problem = Problem(sample.graph(), 4, 0.03)
    assert problem.kinds == {"any", "free", "irregular"}
    search = search_for(problem, preset, "adv")
    assert judge(sample, search.labels(search.create()), 4, 0.03)[0] <= 24
