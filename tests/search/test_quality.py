"""Quality must not regress: known optima, and recorded weights with a tolerance."""

import random
from functools import cache
from statistics import geometric_mean, mean

import pytest

from instances.generators import generate
from kahipy._core.stop import Stop
from kahipy._search import Problem, solve
from kahipy._search.presets import preset_named
from tests.kernels import random_graph
from tests.oracle import Sample, grid, judge

IMBALANCE = 0.03
# Any change to the search draws other random numbers, so the cheap, erratic presets get several seeds.
SEEDS = {"fast": 8, "eco": 2, "strong": 1, "paper": 2}
TOLERANCE = 1.05  # of one case
MEAN_TOLERANCE = 1.01
# Mean weights, by family, nodes and k. Moves gain most where blocks are many.
RECORDED = {
    ("mesh2d", 2500, 8): {"fast": 170, "eco": 163, "strong": 161, "paper": 165},
    ("mesh2d", 4000, 128): {"fast": 975, "eco": 930, "strong": 909, "paper": 962},
    ("mesh3d", 3375, 32): {"fast": 912, "eco": 872, "strong": 859, "paper": 902},
    ("geometric", 4000, 32): {"fast": 381, "eco": 326, "strong": 316, "paper": 341},
    ("powerlaw", 3000, 32): {"fast": 639, "eco": 630, "strong": 619, "paper": 754},
    ("powerlaw", 4000, 2): {"fast": 642, "eco": 622, "strong": 622, "paper": 655},
}


@cache
def generated(family, nodes):
    graph = generate(family, nodes).graph
    arcs = zip(graph.tails().tolist(), graph.adjncy.tolist(), strict=True)
    return Sample(graph.n, [(u, v) for u, v in arcs if u < v])


def mean_weight(sample, k, preset, change=lambda config: config):
    problem = Problem(sample.graph(), k, IMBALANCE)
    whole = preset_named(preset)
    changed = whole._replace(two_way=change(whole.two_way), k_way=change(whole.k_way))
    results = (solve(problem, changed, seed, Stop()) for seed in range(SEEDS[preset]))
    return mean(judge(sample, labels, k, IMBALANCE)[0] for labels in results)


@pytest.mark.parametrize("preset", SEEDS)
@pytest.mark.parametrize(("rows", "columns"), [(12, 100), (20, 61), (30, 45)])
def test_a_long_grid_is_halved_by_one_node_per_row(rows, columns, preset):
    assert (
        rows <= mean_weight(grid(rows, columns), 2, preset) <= rows * (TOLERANCE if preset == "fast" else 1)
    )


def ratios_to_the_record(preset, *change):
    return [
        mean_weight(generated(family, nodes), k, preset, *change) / weights[preset]
        for (family, nodes, k), weights in RECORDED.items()
    ]


@pytest.mark.parametrize("preset", SEEDS)
def test_weights_stay_near_the_record(preset):
    ratios = ratios_to_the_record(preset)
    assert max(ratios) <= TOLERANCE
    assert geometric_mean(ratios) <= MEAN_TOLERANCE


def test_the_record_is_out_of_reach_without_the_moves():
    ratios = ratios_to_the_record("eco", lambda config: config._replace(moves=()))
    assert geometric_mean(ratios) > MEAN_TOLERANCE


@pytest.mark.parametrize("preset", ["eco", "strong"])
def test_a_random_graph_needs_the_move_for_thick_separators(preset):
    def without(config):
        return config._replace(moves=tuple(move for move in config.moves if not move.thinnest))

    sample = random_graph(random.Random(0), 600, 6000)
    assert mean_weight(sample, 2, preset) <= 255 < mean_weight(sample, 2, preset, without)
