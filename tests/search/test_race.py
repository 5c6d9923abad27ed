"""Who gets work in a race, and what combining lineages gains."""

import math
import random
from collections import Counter

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

import kahipy
from instances.generators import generate
from kahipy._coarsening.graph_level import GraphLevel
from kahipy._coarsening.overlay import Overlay
from kahipy._core.random import Random
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._search import Individual, Problem, new_search
from kahipy._search.operators import Operators
from kahipy._search.portfolio import Portfolio, Turn
from kahipy._search.presets import FAST, STRONG
from kahipy._search.race import Lineage, Race, Standing
from tests.kernels import hub_graph, odd_sample
from tests.oracle import grid, judge

NO_NODES = np.empty(0, np.int32)


def race_of(*histories, genome_length=10):
    """A lineage for each history: its first weight, and then its weight on each rung."""
    race = Race(1, genome_length)
    for number, (first, *marks) in enumerate(histories):
        lineage = Lineage((0, number), Individual(None, NO_NODES, first, 0), Portfolio([], 1, None))
        race.update(lineage, lineage.best)
        for rung, weight in enumerate(marks):
            lineage.portfolio.work = 2**rung
            race.update(lineage, lineage.best._replace(weight=weight))
    return race


def runners(race, has_credit=True, left=math.inf):
    return [lineage.name[1] for lineage in race.runners(has_credit, left)]


def test_a_late_lineage_is_judged_at_equal_work_not_against_the_polished_champion():
    race = race_of([100, 95, 90, 80, 70], [120, 93], [99, 97])
    assert race.champion.name == (0, 0)
    assert runners(race, has_credit=False) == [1]


def test_the_best_of_each_rung_go_on_and_the_furthest_first():
    histories = [[100, 90, 80, 70], [100, 91], [100, 92, 81], *([100, 95, 85] for _ in range(5)), [130]]
    assert runners(race_of(*histories)) == [2, 1, 8]
    assert runners(race_of(*histories), has_credit=False) == []


def test_lineages_that_all_tie_make_way_for_new_ones():
    assert runners(race_of(*([100, 90] for _ in range(6)))) == []


def test_a_challenger_that_cannot_catch_up_in_time_stops():
    race = race_of([100, 95, 90, 80, 70], [100, 93, 88, 75])
    assert runners(race, left=100) == [1]
    assert runners(race, left=5) == []


def test_the_marks_of_other_islands_count():
    race = race_of([100, 95, 90, 80], [100, 93])
    for number in range(3):
        race.learn((1, number), Standing(((0, 91),), (0, 91), NO_NODES))
    assert runners(race) == []


def test_challengers_get_much_where_lineages_differ_and_little_while_the_champion_gains():
    def share(*histories):
        return race_of(*histories).credit(0, 1, 999) / 1000

    assert share([1000, 800, 800, 800], [1000, 900], [1000, 950]) == pytest.approx(0.8)
    assert share([1000, 990, 900, 800], [1000, 991], [1000, 992]) == pytest.approx(0.1)


def test_a_long_race_keeps_few_lineages_and_the_best_of_them():
    rng = random.Random(0)
    histories = [[2000, rng.randrange(1000, 2000)] for _ in range(300)]
    race = race_of(*histories, genome_length=10**6)
    assert len(race.lineages) == 4 and len(race.standings) < 100
    assert [lineage.best.weight for lineage in race.lineages] == sorted(each[1] for each in histories)[:4]


def test_gains_that_lost_to_another_move_of_their_wave_join_the_overlay():
    problem = Problem(hub_graph(random.Random(0), 3000).graph(), 8, 0.03)
    search, gains = new_search(problem, STRONG, 0, Stop()), []
    search.on_birth = lambda birth: gains.append(birth.individual.separator)
    search.create()
    lineage = max(search.race.lineages, key=lambda each: len(each.siblings))
    mates = search.race.mates(lineage, Random(0))
    assert lineage.siblings
    assert set(map(id, lineage.siblings)) <= set(map(id, gains)) & set(map(id, mates))


@pytest.mark.parametrize("seed", range(20))
def test_the_overlay_has_the_kept_nodes_and_the_pieces_between_them(seed):
    rng = random.Random(seed)
    sample = odd_sample(rng)
    problem = Problem(sample.graph(), 3, 0.5, reduces=False)
    parents = [new_search(problem, FAST, each, Stop()).create() for each in range(2)]
    kept = np.int32(
        [*parents[0].separator, *parents[1].separator, *rng.sample(range(sample.n), sample.n // 5)]
    )
    level = GraphLevel(problem.reduced, problem.limits())
    level.load(parents[0].genome)
    overlay = Overlay(Workspace(max(sample.n, 2), 3, Random(0), Stop())).of(level, kept)

    free = [edge for edge in sample.edges if not np.isin(edge, kept).any()]
    matrix = sp.coo_array((np.ones(len(free)), np.reshape(free, (-1, 2)).T.astype(int)), (sample.n, sample.n))
    count, pieces = connected_components(matrix, directed=False)
    image = level.coarse_node_array()
    assert overlay.n == count == len(set(zip(pieces, image, strict=True)))
    assert (overlay.separator.label_array()[image] == parents[0].genome).all()
    assert overlay.separator.costs() == level.separator.costs()


def test_an_overlay_joins_the_good_cuts_of_three_parents():
    # A heavy path with three light nodes. Each parent cuts at one of them.
    light, heavy = np.array([90, 210, 290]), np.array([110, 190, 310])
    sample = grid(1, 400)._replace(weights=[1 if v in light else 50 for v in range(400)])
    problem = Problem(sample.graph(), 4, 0.3)
    search, parents = new_search(problem, STRONG, 0, Stop()), []
    for place in range(3):
        cuts = np.where(np.arange(3) == place, light, heavy)
        parents.append(
            search.revive(np.int32(np.where(np.isin(range(400), cuts), 4, np.searchsorted(cuts, range(400)))))
        )
    moves = [
        move._replace(then=()) for move in STRONG.k_way.moves if problem.suits(move.kind, move.most_edges)
    ]
    overlay = [move.build for move in moves].index(None)
    turn = Turn(Portfolio(moves, 10**5, lambda _: 1), overlay, parents[0], 10**7, 10**7)
    operators = Operators(Workspace(400, 4, Random(0), Stop()), problem, STRONG.k_way)
    assert operators.take(turn).individual.weight == 101
    child = operators.take(turn, [parent.separator for parent in parents[1:]]).individual
    assert child.separator.tolist() == light.tolist()
    assert judge(sample, child.genome, 4, 0.3)[0] == 3


def test_a_run_founds_lineages_to_its_end_and_combining_beats_the_best_parent():
    problem = Problem(kahipy.Graph.from_csr(*generate("geometric", 4000).graph), 16, 0.03)
    search, births = (
        new_search(problem, STRONG._replace(k_way=STRONG.k_way._replace(effort=400)), 0, Stop()),
        Counter(),
    )

    def count(birth):
        births["late founder"] += birth.operator == "create" and search.work > search.budget / 4
        is_record = birth.individual.weight < min(weights, default=math.inf)
        births["record by combining"] += birth.operator == "combine" and is_record
        weights.append(birth.individual.weight)

    weights, search.on_birth = [], count
    assert search.create().weight == min(weights)
    assert births["late founder"] > 0 and births["record by combining"] > 0


def test_repeated_runs_learn_nothing_from_each_other():
    problem = Problem(grid(30, 30).graph(), 6, 0.03)
    used, fresh = (new_search(problem, STRONG, 0, Stop()) for _ in range(2))
    used.create()
    for search in (used, fresh):
        search._workspace.rng.reseed(5)
    assert (used.create().genome == fresh.create().genome).all()
