import shutil

import numpy as np
import pytest
from click.testing import CliRunner

import kahipy
from benchmarks import results
from benchmarks.__main__ import main
from benchmarks.cases import Case
from benchmarks.report import ordering
from benchmarks.results import Run
from benchmarks.tools import orderings
from benchmarks.tools.base import Job
from instances.generators import generate
from instances.manifest import members


@pytest.mark.skipif(not shutil.which("cmpfillin"), reason="METIS's programs are not installed")
def test_every_tool_beats_the_band_and_cmpfillin_confirms_our_count(tmp_path):
    done = CliRunner().invoke(main, ["ordering", "--graphs=mesh2d-400", f"--results={tmp_path / 'results'}"])
    assert done.exit_code == 0, done.output
    nonzeros = {run.case.tool: run.factor_nonzeros for run in results.load(tmp_path / "results")}
    assert all(1000 < count < 7000 for count in nonzeros.values()), nonzeros
    graph = kahipy.Graph.from_csr(*generate("mesh2d", 400).graph[:2])
    assert nonzeros["order-eco"] == kahipy.node_ordering(graph).factor_nonzeros


def test_a_repeated_position_does_not_count():
    run = Run(Case("gord", "any", 2, 0), nodes=3)
    orderings.counted(lambda job: np.array([0, 1, 1]), Job(run, None, [], None))
    assert run.status == "invalid"


def test_the_report_holds_ratios_against_their_bounds():
    runs = [
        Run(Case(tool, graph, 2, 0), factor_nonzeros=nonzeros, operations=1, seconds=seconds)
        for graph in members("table")
        for tool, nonzeros, seconds in [("ndmetis", 100, 1), ("order-eco", 95, 9)]
    ]
    table = ordering.targets(runs, None)
    assert "| eco: factor nonzeros / ndmetis | at most 0.96 | 0.950 | met |" in table
    assert "| eco: time / ndmetis | at most 8 | 9.000 | **missed** |" in table
    assert "| table | order-eco | 16 | 0.950 | 0.950 | 1.000 | 9 |" in ordering.comparison(runs, None)
