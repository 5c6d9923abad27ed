from collections import Counter
from random import Random

import numpy as np
import pytest

from kahipy._evolution.population import Population
from kahipy._evolution.similarity import most_similar
from tests.evolution.fake import individual


def population_of(*members, capacity=None):
    population = Population(members[0], capacity or len(members))
    for member in members[1:]:
        population.insert(member)
    return population


def separators(population):
    return [member.separator.tolist() for member in population.members]


@pytest.mark.parametrize(("universe", "trials"), [(12, 300), (300_000, 1)])
def test_most_similar_agrees_with_sets(universe, trials):
    rng = np.random.default_rng(0)
    for _ in range(trials):
        first, *others = (np.flatnonzero(rng.random(universe) < 0.4).astype(np.int32) for _ in range(5))
        distances = [len(set(first.tolist()) ^ set(other.tolist())) for other in others]
        assert most_similar(first, others) == (distances.index(min(distances)), min(distances))


def test_eviction_takes_the_most_similar_of_those_no_better():
    better, near, far = individual(1, 2), individual(1, 2, 8, 9), individual(4, 5, 6, 7, 8)
    population = population_of(better, near, far)
    population.insert(individual(1, 2, 3))
    assert separators(population) == [[1, 2], [1, 2, 3], [4, 5, 6, 7, 8]]


def test_an_equal_member_may_be_evicted():
    population = population_of(individual(1, 2), individual(5, 6, 7))
    population.insert(individual(1, 3))
    assert separators(population) == [[1, 3], [5, 6, 7]]
    assert population.best is population.members[0]


def test_a_full_population_refuses_what_is_worse_than_all():
    population = population_of(individual(1), individual(2, 3))
    assert population.admits((0, 2))
    assert not population.admits((0, 3))
    population.insert(individual(1, 2, 3))
    assert separators(population) == [[1], [2, 3]]


def test_free_places_take_anything_but_copies():
    population = population_of(individual(1), individual(1), individual(2, 3), individual(2, 3), capacity=4)
    assert separators(population) == [[1], [2, 3]]


def test_light_blocks_count_before_weight():
    population = population_of(individual(1)._replace(shortfall=1), individual(2, 3))
    assert population.best.cost == (0, 2)


def test_a_tournament_picks_the_better_of_two():
    population, rng = population_of(*(individual(v, weight=v) for v in range(4))), Random(0)
    wins = Counter(population.select(rng).weight for _ in range(16_000))
    assert [wins[v] for v in range(4)] == pytest.approx([7000, 5000, 3000, 1000], rel=0.1)


def test_parents_differ_and_the_better_is_first():
    population, rng = population_of(*(individual(v, weight=v) for v in range(3))), Random(0)
    pairs = {tuple(parent.weight for parent in population.select_parents(rng)) for _ in range(200)}
    assert pairs == {(0, 1), (0, 2), (1, 2)}
