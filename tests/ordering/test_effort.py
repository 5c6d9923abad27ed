import numpy as np
import pytest

import kahipy
from kahipy._ordering.dissection import Dissection
from kahipy._ordering.effort import LADDER, Effort, first_rung, next_rung
from tests import oracle
from tests.ordering import naive
from tests.programs import ROOT, call

MESH = kahipy.read_graph(ROOT / "instances" / "mesh.graph")


@pytest.fixture
def passes(monkeypatch):
    """The presets of the dissections that run."""
    seen, run = [], Dissection.run
    monkeypatch.setattr(Dissection, "run", lambda *args: seen.append(args[1]) or run(*args))
    return seen


def test_each_rung_has_its_stakes_and_a_climb_only_goes_up():
    stakes = np.geomspace(1e-3, 1e5, 200)
    assert list(dict.fromkeys(LADDER.index(first_rung(stake)) for stake in stakes)) == [*range(len(LADDER))]
    for place, done in enumerate(LADDER):
        assert next_rung(done, 0.01) is None
        assert all(next_rung(done, stake) in (None, *LADDER[place + 1 :]) for stake in stakes)


def test_more_factorizations_buy_a_smaller_factor(passes):
    once, often = (kahipy.node_ordering(MESH, factorizations=count) for count in (1, 1000))
    assert passes[0].leaf_share > 0 and passes[-1].leaf_share == 0
    assert often.factor_nonzeros < 0.98 * once.factor_nonzeros


def test_an_order_that_costs_more_than_expected_is_followed_by_another(passes, monkeypatch):
    monkeypatch.setattr(Effort, "expected_stake", lambda *_: 0)
    cheap = kahipy.node_ordering(MESH, factorizations=1)
    assert len(passes) == 1
    percents = []
    better = kahipy.node_ordering(MESH, factorizations=300, progress=lambda _, done: percents.append(done))
    assert len(passes) == 3 and better.factor_nonzeros < cheap.factor_nonzeros
    assert percents == sorted(set(percents)) and percents[-1] == 100


def test_heavy_nodes_raise_the_effort(passes):
    for weight in (1, 8):
        kahipy.node_ordering(MESH._reweighted(np.full(MESH.n, weight)), factorizations=1)
    assert passes[0].leaf_share > passes[-1].leaf_share


def test_threads_do_not_change_the_result_and_last_nodes_stay_last():
    one, three = (
        kahipy.node_ordering(MESH, factorizations=3, last=[5, 2], threads=count) for count in (1, 3)
    )
    assert np.array_equal(one.permutation, three.permutation) and one.permutation[-2:].tolist() == [5, 2]


@pytest.mark.parametrize("shape", naive.SHAPES)
def test_every_shape_with_any_count(shape):
    sample = naive.SHAPES[shape]
    result = kahipy.node_ordering(sample.graph(), factorizations=10**400)
    assert result.fill_edges == naive.fill_edges(sample, result.permutation.tolist())


@pytest.mark.parametrize(
    "flags", ["=0", "=1.5", "=2 --preconfiguration=eco", "=2 --objective=height", "=2 --evaluate=order"]
)
def test_what_does_not_go_with_factorizations(flags, tmp_path):
    done = call("node_ordering", oracle.path(3).write(tmp_path / "path"), *f"--factorizations{flags}".split())
    assert done.returncode == 2 and "factorizations" in done.stderr
