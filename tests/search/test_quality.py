"""Quality must not regress: known optima, and recorded weights with a tolerance."""

from functools import cache
from statistics import mean

import pytest

from instances.generators import generate
from kahipy._core.stop import Stop
from kahipy._search import Problem, solve
from kahipy._search.presets import preset_named
from tests.oracle import Sample, grid, judge

IMBALANCE = 0.03
# Any change to the search draws other random numbers, so the cheap, erratic presets get several seeds.
SEEDS = {"fast": 8, "eco": 2, "strong": 1, "paper": 3}
TOLERANCE = 1.05
# Mean weights, by family, nodes and k.
RECORDED = {
    ("mesh2d", 2500, 8): {"fast": 170, "eco": 162, "strong": 162, "paper": 167},
    ("mesh2d", 2500, 64): {"fast": 540, "eco": 513, "strong": 508, "paper": 533},
    ("mesh3d", 1728, 8): {"fast": 314, "eco": 301, "strong": 296, "paper": 309},
    ("powerlaw", 1500, 8): {"fast": 314, "eco": 311, "strong": 305, "paper": 341},
    ("powerlaw", 4000, 2): {"fast": 688, "eco": 651, "strong": 650, "paper": 660},
}


@cache
def generated(family, nodes):
    graph = generate(family, nodes).graph
    arcs = zip(graph.tails().tolist(), graph.adjncy.tolist(), strict=True)
    return Sample(graph.n, [(u, v) for u, v in arcs if u < v])


def mean_weight(sample, k, preset):
    problem = Problem(sample.graph(), k, IMBALANCE)
    results = (solve(problem, preset_named(preset), seed, Stop()) for seed in range(SEEDS[preset]))
    return mean(judge(sample, labels, k, IMBALANCE)[0] for labels in results)


@pytest.mark.parametrize("preset", SEEDS)
@pytest.mark.parametrize(("rows", "columns"), [(12, 100), (20, 61), (30, 45)])
def test_a_long_grid_is_halved_by_one_node_per_row(rows, columns, preset):
    assert (
        rows <= mean_weight(grid(rows, columns), 2, preset) <= rows * (TOLERANCE if preset == "fast" else 1)
    )


@pytest.mark.parametrize("preset", SEEDS)
@pytest.mark.parametrize(("family", "nodes", "k"), RECORDED)
def test_weights_stay_near_the_record(family, nodes, k, preset):
    assert mean_weight(generated(family, nodes), k, preset) <= TOLERANCE * RECORDED[family, nodes, k][preset]
