"""Which starts and moves a graph gets."""

from functools import partial

import pytest

from kahipy._core.stop import Stop
from kahipy._initial.initial import Growing, Undivided
from kahipy._multilevel.config import ALL_NODES, CycleConfig
from kahipy._refinement.balancing import Balancing
from kahipy._refinement.packing import Repacking
from kahipy._refinement.refiner import Refiner
from kahipy._search import Problem, solve
from kahipy._search.config import Move, Preset, Start
from kahipy._search.presets import ECO
from tests.oracle import grid

MESH = grid(20, 20)  # 760 edges; a bisection cuts 5 % of the nodes


def run(**changes):
    config = ECO.two_way._replace(**changes)
    solve(Problem(MESH.graph(), 2, 0.03), Preset(config, config), 0, Stop())


def named_start(name, built, **fields):
    cycle = CycleConfig((Balancing,), initial=lambda workspace: built.append(name) or Growing(workspace))
    return Start(cycle, **fields)


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ({"kind": "plain"}, True),
        ({"kind": "irregular"}, False),
        ({"kind": "hubs"}, False),
        ({"most_edges": 760}, True),
        ({"most_edges": 759}, False),
        ({"thickest": 0.08}, True),
        ({"thickest": 0.04}, False),
        ({"thinnest": 0.04}, True),
        ({"thinnest": 0.08}, False),
    ],
)
def test_a_start_runs_only_under_its_condition(condition, holds):
    built = []
    starts = named_start("first", built), named_start("maybe", built, **condition), named_start("last", built)
    run(starts=starts, effort=0)
    assert built == (["first", "maybe", "last"] if holds else ["first", "last"])


def test_a_view_that_has_lost_clearly_gets_no_further_start():
    built = []
    poor = Start(
        CycleConfig((Refiner,), coarsest_nodes=ALL_NODES, initial=partial(Undivided, cut=Repacking)),
        "hypergraph",
    )
    good = Start(CycleConfig((Balancing,), coarsest_nodes=ALL_NODES, initial=Growing), "components")
    starts = good, poor, named_start("lost", built, view="hypergraph"), named_start("ok", built)
    config = ECO.two_way._replace(starts=starts, effort=0)
    solve(Problem(grid(20, 200).graph(), 2, 0), Preset(config, config), 0, Stop())
    assert built == ["ok"]


@pytest.mark.parametrize(("most_edges", "holds"), [(760, True), (759, False)])
def test_a_move_is_left_out_on_a_graph_with_too_many_edges(most_edges, holds):
    calls = []
    run(
        moves=(Move(lambda workspace: calls.append(1) or Refiner(workspace), share=9, most_edges=most_edges),)
    )
    assert bool(calls) == holds
