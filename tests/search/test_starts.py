"""Which starts and moves a graph gets."""

import pytest

from kahipy._core.stop import Stop
from kahipy._initial.initial import Growing
from kahipy._search import Problem, solve
from kahipy._search.config import Move, Preset
from kahipy._search.presets import ECO
from tests.oracle import grid

MESH = grid(20, 20)  # 760 edges; a bisection cuts 5 % of the nodes


def run(**changes):
    config = ECO.two_way._replace(**changes)
    solve(Problem(MESH.graph(), 2, 0.03), Preset(config, config), 0, Stop())


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ({"kind": "hubless"}, True),
        ({"kind": "hubs"}, False),
        ({"most_edges": 760}, True),
        ({"most_edges": 759}, False),
        ({"thickest": 0.06}, True),
        ({"thickest": 0.04}, False),
    ],
)
def test_a_start_runs_only_under_its_condition(condition, holds):
    built, plain = [], ECO.two_way.starts[0]

    def named(name):
        return plain._replace(initial=lambda workspace: built.append(name) or Growing(workspace))

    run(starts=(named("first"), named("conditional")._replace(**condition), named("last")), effort=0)
    assert built == (["first", "conditional", "last"] if holds else ["first", "last"])


@pytest.mark.parametrize(("most_edges", "holds"), [(760, True), (759, False)])
def test_a_move_is_left_out_on_a_graph_with_too_many_edges(most_edges, holds):
    calls = []
    move = Move(lambda workspace, k: lambda level, allowance: calls.append(allowance), most_edges=most_edges)
    run(moves=(move,))
    assert bool(calls) == holds
