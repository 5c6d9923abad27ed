import signal

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.linalg import splu

import kahipy
from tests import oracle
from tests.ordering import naive
from tests.programs import ROOT

PRESETS = ("fast", "eco", "strong")
# Dissection beats greedy elimination here, so the seed matters.
MESH = ROOT / "instances" / "mesh.graph"


def laplacian(*sides):
    matrix = sp.csc_array((1, 1))
    for side in sides:
        matrix = sp.kronsum(matrix, sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (side, side)), "csc")
    return matrix


def lower_factor(matrix, ordering):
    return splu(matrix, permc_spec=ordering, diag_pivot_thresh=0, options={"SymmetricMode": True}).L


@pytest.mark.parametrize("reductions", [None, "", "5 4 3 2 1 0"])
@pytest.mark.parametrize("shape", naive.SHAPES)
def test_every_shape_gets_a_permutation_with_the_fill_it_reports(shape, reductions):
    sample = naive.SHAPES[shape]
    result = kahipy.node_ordering(sample.graph(), reduction_order=reductions)
    assert result.inverse[result.permutation].tolist() == list(range(sample.n))
    assert result.fill_edges == naive.fill_edges(sample, result.permutation.tolist())


@pytest.mark.parametrize(("shape", "least"), [("path", 0), ("star", 0), ("cycle", 297), ("bipartite", 10)])
@pytest.mark.parametrize("preset", PRESETS)
def test_known_optima(shape, least, preset):
    assert kahipy.node_ordering(naive.SHAPES[shape].graph(), preconfiguration=preset).fill_edges == least


@pytest.mark.parametrize("reductions", [None, []])
@pytest.mark.parametrize("build", [oracle.path, oracle.star])
def test_long_paths_and_large_stars(build, reductions):
    result = kahipy.node_ordering(
        build(100_000).graph(), preconfiguration="fast", reduction_order=reductions, imbalance=0.99, threads=2
    )
    assert result.fill_edges == 0


@pytest.mark.parametrize(("preset", "bound"), [("fast", 0.9), ("eco", 0.8)])
def test_superlu_confirms_the_count_and_its_own_minimum_degree_is_worse(preset, bound):
    matrix = laplacian(15, 15, 15)
    result = kahipy.node_ordering(matrix, preconfiguration=preset)
    p = result.permutation
    factor = lower_factor(matrix[p][:, p], "NATURAL")
    assert factor.nnz == result.factor_nonzeros + len(p)
    assert factor.nnz < bound * lower_factor(matrix, "MMD_AT_PLUS_A").nnz


@pytest.mark.parametrize("preset", PRESETS)
def test_the_seed_fixes_the_result_on_any_number_of_threads(preset):
    one, three = (kahipy.node_ordering(MESH, preconfiguration=preset, threads=count) for count in (1, 3))
    assert np.array_equal(one.permutation, three.permutation)


@pytest.mark.parametrize("option", [{"seed": -(3**50)}, {"imbalance": 0}, {"reduction_order": []}])
def test_options_change_the_result(option):
    usual, other = (kahipy.node_ordering(MESH, preconfiguration="fast", **given) for given in ({}, option))
    assert not np.array_equal(usual.permutation, other.permutation)
    assert other.fill_edges < 1.25 * usual.fill_edges


def test_weights_are_rows_of_the_matrix():
    sample = oracle.grid(20, 20)
    heavy = sample._replace(weights=[1 if v % 20 in (3, 11) else 6 for v in range(400)]).graph()
    blind = kahipy.evaluate_ordering(heavy, kahipy.node_ordering(sample.graph()).permutation)
    assert kahipy.node_ordering(heavy).factor_nonzeros < 0.9 * blind.factor_nonzeros


@pytest.mark.parametrize(
    ("objective", "weights"),
    [("fill", [0] * 400), ("fill", [2**50] * 400), ("height", range(400))],
)
def test_weights_that_change_no_order(objective, weights):
    sample = oracle.grid(20, 20)
    plain, heavy = (
        kahipy.node_ordering(each.graph(), objective=objective)
        for each in (sample, sample._replace(weights=list(weights)))
    )
    assert np.array_equal(plain.permutation, heavy.permutation)


def test_weights_of_any_size():
    sample = oracle.grid(20, 20)._replace(weights=[0, 1, 2**50, 2**50 + 1] * 100)
    natural = kahipy.evaluate_ordering(sample.graph(), range(400))
    assert kahipy.node_ordering(sample.graph()).operations < natural.operations / 10


def test_named_nodes_are_written_by_name(tmp_path):
    result = kahipy.node_ordering(nx.path_graph("abc"), output_filename=tmp_path / "order")
    rows = [f"{name}\t{position + 1}" for name, position in zip("abc", result.inverse, strict=True)]
    assert (tmp_path / "order").read_text().splitlines() == ["3", *rows]


def test_progress_rises_to_100():
    seen = []
    kahipy.node_ordering(MESH, preconfiguration="fast", threads=2, progress=lambda _, done: seen.append(done))
    assert seen == sorted(set(seen)) and len(seen) > 2 and seen[-1] == 100


@pytest.mark.parametrize("threads", [1, 2])
def test_an_error_in_the_callback_reaches_the_caller(threads):
    with pytest.raises(ZeroDivisionError):
        kahipy.node_ordering(MESH, threads=threads, progress=lambda *_: 1 / 0)


@pytest.mark.parametrize("threads", [1, 2])
def test_an_interrupt_ends_the_call_and_writes_nothing(threads, tmp_path):
    graph = oracle.grid(300, 300).graph()
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.2)
    try:
        with pytest.raises(KeyboardInterrupt):
            kahipy.node_ordering(
                graph, preconfiguration="strong", threads=threads, output_filename=tmp_path / "order"
            )
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("preconfiguration", "paper"),
        ("factorizations", True),
        ("objective", "width"),
        ("last", [-1]),
        ("saddle_point", "yes"),
        ("time_limit", -1),
        ("seed", 0.5),
        ("imbalance", -1),
        ("threads", 0),
        ("reduction_order", "0 6"),
        ("reduction_order", "simplicial"),
        ("reduction_order", [-1]),
        ("reduction_order", 4),
        ("output_format", "scotch"),
        ("progress", True),
    ],
)
def test_a_bad_option_is_named(name, value):
    with pytest.raises(kahipy.ArgumentError, match=name):
        kahipy.node_ordering(MESH, **{name: value})
