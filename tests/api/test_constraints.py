"""Constraints as the calls take, refuse, check and report them. tests/search judges the search itself."""

from decimal import Decimal
from fractions import Fraction
from functools import partial

import networkx
import numpy as np
import pytest

import kahipy
from kahipy import ArgumentError, InfeasibleError, InputError, KahipyWarning
from kahipy._api.constraints import Demands
from kahipy._api.distributed_job import Job, checked_search
from kahipy._core.separator import BREACH
from kahipy._graph.units import in_units
from kahipy._search.problem import Answer

pytestmark = pytest.mark.filterwarnings("error")
PATH = kahipy.Graph.from_edges([(v, v + 1) for v in range(6)])
PAIRS = kahipy.Graph.from_edges([(0, 1), (2, 3), (4, 5)])
separate = partial(kahipy.node_separator, preconfiguration="fast")
evolve = partial(kahipy.distributed_separator, preconfiguration="fast", threads=2, generations=3)
either_call = pytest.mark.parametrize(
    "call", [partial(separate, threads=2), evolve], ids=["single", "evolved"]
)
STAR = kahipy.Graph.from_edges([(0, leaf) for leaf in range(1, 20)])


@either_call
def test_all_constraints_hold_at_once(call):
    grid = networkx.grid_2d_graph(12, 12)
    for (x, y), data in grid.nodes.items():
        data.update(load=(1 + x % 3) / 4, price=(1 + x * y % 7) / 10)
    fixed = {(0, 0): 2, (11, 11): 0, (0, 11): 1, (5, 5): 3}
    protected = [(x, y) for x, y in grid if x % 3 == y % 3 == 1]
    options = {"connected": True, "fixed_nodes": fixed, "protected_nodes": protected, "imbalance": 0.1}
    options |= {"node_weight": "load", "node_costs": "price", "block_shares": [2, 1, 1]}
    for start in (None, separate(grid, 3)):
        result = call(grid, 3, input_separator=start, **options)
        assert fixed.items() <= result.as_dict().items() and not set(protected) & set(result.separator)
        assert all(networkx.is_connected(grid.subgraph(block)) for block in result.blocks)
        loads = [sum(grid.nodes[v]["load"] for v in nodes) for nodes in (*result.blocks, result.separator)]
        assert [*result.block_weights, result.weight] == loads
        assert result.block_limits == [39.6, 19.8, 19.8] and all(result.block_weights <= result.block_limits)
        assert result.cost == round(sum(grid.nodes[v]["price"] for v in result.separator), 1)


def test_whole_numbers_keep_their_types():
    result = separate(PATH, node_weight=[2.0] * 7, node_costs=np.array([9, 9, 3, 9, 9, 9, 9], np.uint8))
    assert (result.separator.tolist(), result.weight, result.cost, result.block_limit) == ([2], 2, 3, 8)
    assert {type(result.weight), type(result.cost), type(result.block_limit)} == {int}
    assert result.block_weights.dtype == np.int64


@either_call
def test_progress_is_in_the_users_units(call):
    seen = []
    costs = dict(enumerate([9, 9, 9, Decimal("0.25"), 9, 9, Fraction(1, 2)]))
    result = call(PATH, 2, node_costs=costs, progress=lambda _, cost: seen.append(cost))
    assert (seen[-1], result.cost, result.weight) == (0.25, 0.25, 1)


def test_the_log_is_in_the_users_units(tmp_path):
    evolve(PATH, 2, node_weight=np.full(7, 0.1, np.float32), log=tmp_path / "log")
    assert np.loadtxt(tmp_path / "log", delimiter=",", skiprows=1, usecols=3).min() == 0.1


@pytest.mark.parametrize(
    ("values", "most", "counts", "decimals"),
    [
        ([0.1 + 0.2, 2], 10**9, [3, 20], 1),
        ([1e-9, 0], 10**9, [1, 0], 9),
        ([1 / 3, 2 / 3], 10**5, [3333, 6667], 4),
        ([1e17, 0], 2**60, [10**17, 0], 0),
    ],
)
def test_the_unit_is_exact_or_as_fine_as_fits(values, most, counts, decimals):
    found, unit = in_units(np.array(values), most, "costs")
    assert (found.tolist(), unit.decimals) == (counts, decimals)


def test_costs_leave_room_for_the_price_of_protected_nodes():
    with pytest.warns(KahipyWarning, match="rounded to multiples of 1, which changes 1 of them"):
        separate(PATH, node_costs=[1e16, 0.25, 1, 1, 1, 1, 1])
    heavy = kahipy.Graph.from_csr(PATH.xadj, PATH.adjncy, [2**56] * 7)
    assert separate(heavy, protected_nodes=[0]).weight == 2**56
    for graph, costs in ((heavy, None), (PATH, [2**56] * 7), (PATH, [1e308] * 7), (PATH, [2**62] * 7)):
        with pytest.raises(InputError, match="Scale them down"):
            separate(graph, protected_nodes=[0, 6], node_costs=costs)


@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        ("connected", "no", ArgumentError),
        *[("block_shares", x, ArgumentError) for x in ([1], [1, 0], [1, -1], "12", {1, 2}, 2, [1, np.nan])],
        *[("fixed_nodes", x, ArgumentError) for x in ([0, 1], {7: 0}, {-1: 0}, {"a": 0})],
        *[("fixed_nodes", {0: x}, InputError) for x in (3, -1, 0.5, "1", None, np.nan)],
        *[("protected_nodes", x, ArgumentError) for x in (3, [1, 1], [7], [True] * 7)],
        *[("node_costs", [1] * 6 + x, InputError) for x in ([], [-1], [np.inf], ["1"], [None], [[1]])],
        ("node_costs", "price", ArgumentError),
    ],
)
def test_nonsense_is_refused_by_name(name, value, error):
    with pytest.raises(error, match=f"^{name} "):
        separate(PATH, **{name: value})


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (
            PATH,
            {"fixed_nodes": {1: 0, 2: 0, 3: 1}},
            "node 2 is fixed to block 0 and node 3 to block 1, but they",
        ),
        (PATH, {"fixed_nodes": {1: 1, 4: 0}, "protected_nodes": [0, 2, 3]}, "protected nodes 2 and 3 would"),
        (PATH, {"fixed_nodes": {1: 2}, "protected_nodes": [1]}, "node 1 cannot be both"),
        (
            PATH,
            {"fixed_nodes": {0: 1}, "protected_nodes": [1, 2], "block_shares": [3, 1]},
            "1 and 2, of weight 3",
        ),
        (PATH, {"protected_nodes": range(7)}, "protected nodes 0, 1, 2, 3, 4 and 2 more, of weight 7"),
        (PATH, {"fixed_nodes": {0: 0, 3: 2, 6: 0}, "connected": True}, "its fixed nodes 0 and 6"),
        (
            PAIRS,
            {"fixed_nodes": {0: 0}, "protected_nodes": [1, 3, 5], "connected": True},
            "0, 3 and 5 .* need 3",
        ),
    ],
)
def test_a_contradiction_is_refused_before_the_search(graph, options, message, monkeypatch):
    monkeypatch.delattr("kahipy._api.separator.Problem")
    for call in (separate, evolve):
        with pytest.raises(InfeasibleError, match=f"contradict.*{message}"):
            call(graph, 2, **options)


@either_call
def test_an_infeasible_answer_is_neither_announced_nor_written(call, tmp_path):
    hopeless = {
        "connected": True,
        "protected_nodes": range(1, 12),
        "imbalance": 0,
    }  # all but one block are leaves
    with pytest.raises(InfeasibleError, match="keeps protected_nodes with connected blocks"):
        call(STAR, 5, output_filename=tmp_path / "out", progress=pytest.fail, time_limit=0.1, **hopeless)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"connected": True}, "failed verification: block 0 has 2 components"),
        ({"block_shares": [1, 3]}, "failed verification: block 0 weighs 3"),
        ({"fixed_nodes": {0: 1}}, "node 0 is fixed to block 1, but lies in block 0"),
        ({"protected_nodes": [2]}, "the separator holds node 2"),
    ],
)
def test_the_check_covers_each_constraint(options, message, monkeypatch):
    monkeypatch.setattr("kahipy._api.separator.solve", lambda *_, **__: np.array([0, 0, 2, 1, 1, 2, 0]))
    with pytest.raises(kahipy.KahipyError, match=message):
        separate(PATH, **options)


def test_islands_search_on_after_an_infeasible_answer(monkeypatch, tmp_path):
    def run_islands(problem, schedule, new_search, threads, transport, journal, log, watch):
        for cost, labels in (((BREACH, 1), [0, 0, 0, 2, 1, 1, 1]), ((0, 1), [0, 0, 2, 1, 1, 1, 1])):
            assert not (tmp_path / "out").exists()
            journal.offer(Answer(cost, np.array(labels, np.int32)))
            watch()
        return 1

    monkeypatch.setattr("kahipy._api.distributed_run.run_islands", run_islands)
    assert evolve(PATH, 2, protected_nodes=[3], output_filename=tmp_path / "out").separator.tolist() == [2]


def test_an_interrupt_before_a_feasible_answer_gives_no_result(monkeypatch):
    def solve(problem, preset, seed, stop, **_):
        stop.request()
        return np.full(7, 2)

    monkeypatch.setattr("kahipy._api.separator.solve", solve)
    with pytest.raises(KeyboardInterrupt):
        separate(PATH, protected_nodes=[0])


def test_warnings():
    with pytest.warns(KahipyWarning, match="force 2 nodes into the separator: .* 1 of the graph's 3 comp"):
        assert separate(PAIRS, connected=True).weight == 2
    with pytest.warns(KahipyWarning, match="block 1 weighs 2.0 and the minimum is 2.7"):
        separate(
            PATH, node_weight=[0.5] * 7, block_shares=[1, 3], min_block_size=1, fixed_nodes={0: 0, 1: 0, 2: 2}
        )


def test_ranks_compare_every_constraint():
    shared = {
        "k": 2,
        "imbalance": 0,
        "preconfiguration": "fast",
        "seed": 0,
        "min_block_size": 0,
        "time_limit": 0,
    }
    search = checked_search(
        1, algorithm="advevo", generations=1, mh_enable_quickstart=False, threads=1, **shared
    )
    variants = [{}, {"connected": True}, {"block_shares": [1, 2]}]
    variants += [{"fixed_nodes": {0: x}} for x in (0, 1)] + [{"protected_nodes": [x]} for x in (0, 1)]
    variants += [{name: [x] * 7} for name in ("node_costs", "node_weight") for x in (0.2, 2, 3)]
    jobs = [Job(*search, *Demands(**each).checked(2).applied(PATH, PATH, 2), None) for each in variants]
    assert len({repr(job.fingerprint()) for job in jobs}) == len(variants)
