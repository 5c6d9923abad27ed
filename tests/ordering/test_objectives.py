import networkx as nx
import numpy as np
import pytest

import kahipy
from kahipy._core.random import Random
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._ordering.dissection import Dissection
from kahipy._ordering.elimination import Elimination
from kahipy._ordering.polishing import Polishing
from kahipy._ordering.presets import PRESETS
from tests.oracle import Sample, grid, path
from tests.ordering import naive

OBJECTIVES = ("fill", "height", "search_space")
BINARY_TREE = Sample(511, [((v - 1) // 2, v) for v in range(1, 511)])


def streets(side, seed=0):
    """A grid that has lost a third of its edges."""
    edges = np.array(grid(side, side).edges)
    return Sample(side * side, edges[np.random.default_rng(seed).random(len(edges)) < 0.67].tolist())


@pytest.mark.parametrize("objective", OBJECTIVES[1:])
@pytest.mark.parametrize("shape", naive.SHAPES)
def test_every_shape_is_ordered(shape, objective):
    sample = naive.SHAPES[shape]
    result = kahipy.node_ordering(sample.graph(), objective=objective)
    assert result.fill_edges == naive.fill_edges(sample, result.permutation.tolist())


@pytest.mark.parametrize(
    ("sample", "least"),
    [
        (path(1023), 10),
        (path(5000), 13),
        (BINARY_TREE, 9),
        (naive.cycle(300), 10),
        (naive.SHAPES["bipartite"], 6),
    ],
)
def test_known_heights(sample, least):
    assert kahipy.node_ordering(sample.graph(), objective="height").height == least


def test_each_objective_wins_its_own_figure():
    graph = streets(70).graph()
    fill, height, search = (kahipy.node_ordering(graph, objective=objective) for objective in OBJECTIVES)
    assert fill.fill_edges < min(height.fill_edges, search.fill_edges)
    assert height.height < min(fill.height, search.height)
    assert search.search_space < min(fill.search_space, height.search_space)


@pytest.mark.parametrize("seed", range(3))
def test_among_hubs_the_search_space_is_no_larger_than_that_of_the_fill(seed):
    graph = nx.barabasi_albert_graph(400, 2, seed)
    fill, search = (
        kahipy.node_ordering(graph, objective=objective, preconfiguration="fast", seed=seed)
        for objective in ("fill", "search_space")
    )
    assert search.search_space <= fill.search_space


def test_little_fill_does_not_come_as_a_tall_tree(monkeypatch):
    graph = grid(30, 200).graph()
    bounded = kahipy.node_ordering(graph)
    monkeypatch.setitem(PRESETS["fill"], "eco", PRESETS["fill"]["eco"]._replace(stretch=1000))
    free = kahipy.node_ordering(graph)
    assert bounded.height < 0.5 * free.height and bounded.fill_edges < 1.25 * free.fill_edges


def test_a_chain_between_two_nodes_is_not_eliminated_from_end_to_end():
    result = kahipy.node_ordering(naive.cycle(1000).graph())
    assert (result.fill_edges, result.height) == (997, 11)


@pytest.mark.parametrize("objective", OBJECTIVES[1:])
def test_threads_do_not_change_the_result(objective):
    graph = streets(55).graph()
    one, three = (kahipy.node_ordering(graph, objective=objective, threads=count) for count in (1, 3))
    assert np.array_equal(one.permutation, three.permutation)


@pytest.mark.parametrize("seed", range(6))
def test_separators_of_the_skeleton_separate_the_graph(seed):
    """Otherwise the pieces' counts, which assume that they do not touch, would be wrong."""
    sample, preset = streets(25, seed), PRESETS["fill"]["eco"]._replace(rival_rules=(), revisions=())
    workspace = Workspace(sample.n + 1, 2, Random(0), Stop())
    elimination = Dissection(Elimination(naive.csr(sample)), preset, seed, workspace, int).run(preset)
    assert elimination.cost(0, sample.n) == sum(naive.column_counts(sample, elimination.order_array()))
    assert elimination.height(0, sample.n) < 45


@pytest.mark.parametrize(
    ("objective", "figure"), list(zip(OBJECTIVES, ("fill_edges", *OBJECTIVES[1:]), strict=True))
)
def test_a_time_limit_improves_the_order(objective, figure, monkeypatch):
    sizes = Polishing.sizes
    monkeypatch.setattr(Polishing, "sizes", lambda self, sweep: sizes(self, sweep) if sweep < 2 else [])
    graph, given = grid(45, 45).graph(), {"objective": objective, "preconfiguration": "fast"}
    once, longer = (kahipy.node_ordering(graph, time_limit=limit, **given) for limit in (None, 1e6))
    assert getattr(longer, figure) < getattr(once, figure)


def test_the_first_order_outlasts_the_limit_and_a_solved_graph_does_not_wait():
    graph = grid(20, 20).graph()
    assert kahipy.node_ordering(graph, time_limit=1e-9).fill_edges == kahipy.node_ordering(graph).fill_edges
    assert kahipy.node_ordering(path(500).graph(), time_limit=1e6).fill_edges == 0


def test_only_a_graph_with_hubs_starts_with_the_methods_for_hubs():
    eco = PRESETS["fill"]["eco"]
    assert eco.suited_to(np.full(1000, 50)) is eco.suited_to(np.empty(0, np.int64)) is eco
    assert eco.suited_to(np.array([500] * 5 + [3] * 995)).methods[0] == eco.hub_methods[0]
