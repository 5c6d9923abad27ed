"""Resuming and recording, with a stand-in for the tool."""

import numpy as np
import pytest
from click.testing import CliRunner

from benchmarks import results
from benchmarks.__main__ import main
from benchmarks.process import ToolError
from benchmarks.tools.base import Tool
from benchmarks.tools.registry import TOOLS


class StandIn:
    """Separates a path of five nodes, except on the seeds for which it has a mishap."""

    def __init__(self):
        self.seeds, self.mishaps, self.version = [], {}, "1"

    def __call__(self, job):
        self.seeds.append(job.case.seed)
        answer = self.mishaps.pop(job.case.seed, [0, 0, 2, 1, 1])
        if isinstance(answer, BaseException):
            raise answer
        return np.array(answer)


@pytest.fixture
def tool(monkeypatch):
    stand_in = StandIn()
    for name in ("fast", "metis"):
        monkeypatch.setitem(TOOLS, name, Tool(stand_in, lambda: stand_in.version, "get it"))
    return stand_in


@pytest.fixture
def bench(tmp_path):
    (tmp_path / "path.graph").write_text("5 4\n2\n1 3\n2 4\n3 5\n4\n")
    usual = [f"--instances={tmp_path}", f"--results={tmp_path / 'results'}"]
    return lambda *flags: CliRunner().invoke(
        main, ["peers", *usual, "--graphs=path", "--k=2", "--tools=fast", *flags]
    )


def test_an_interrupted_suite_resumes(bench, tool, tmp_path):
    tool.mishaps[1] = KeyboardInterrupt()
    assert "resumes" in bench().output
    assert bench().exit_code == 0 and bench().exit_code == 0
    assert tool.seeds == [0, 1, 1, 2]
    runs = results.load(tmp_path / "results")
    assert [(run.case.seed, run.weight) for run in runs] == [(0, 1), (1, 1), (2, 1)]
    assert runs[0].commit and runs[0].machine and "--graphs=path --k=2" in runs[0].command


def test_changed_code_is_measured_again_unless_told_otherwise(bench, tool):
    bench("--seeds=1")
    tool.version = "2"
    calls = []
    for redo in ("none", "changed", "changed", "all"):
        bench("--seeds=1", f"--redo={redo}")
        calls.append(len(tool.seeds))
    assert calls == [1, 2, 2, 3]


def test_faults_are_recorded_and_only_failures_are_retried(bench, tool, tmp_path):
    tool.mishaps = {0: [0, 0, 1, 1, 1], 1: ToolError(f"cannot open {tmp_path}/file")}
    assert bench("--tools=metis").exit_code == 0
    bench("--tools=metis")
    assert [run.status for run in results.load(tmp_path / "results")] == ["invalid", "failed", "ok", "ok"]
    assert str(tmp_path) not in (tmp_path / "results").read_text()


def test_an_invalid_result_of_ours_fails_the_suite(bench, tool):
    tool.mishaps[0] = [0, 0, 1, 1, 1]
    result = bench()
    assert result.exit_code == 1 and "edges between blocks: 1" in result.output and tool.seeds == [0, 1, 2]


def test_a_missing_peer_is_skipped_with_its_install_command(bench, tool):
    tool.version = None
    result = bench("--tools=metis")
    assert result.exit_code == 0 and "get it" in result.output and not tool.seeds


def test_separators_can_be_kept(bench, tool, tmp_path):
    bench("--seeds=1", f"--keep={tmp_path / 'kept'}")
    assert (tmp_path / "kept" / "path,k=2,fast,seed=0").read_text() == "0\n0\n2\n1\n1\n"


@pytest.mark.parametrize(
    "flag",
    ["--graphs=absent", "--graphs=table", "--graphs=uk", "--k=1", "--k=", "--tools=x", "--imbalance=nan"],
)
def test_bad_input_is_a_message(flag, bench, tool, tmp_path):
    (tmp_path / "uk.graph").write_text("2 1\n2\n1\n")
    result = bench(flag)
    assert isinstance(result.exception, SystemExit) and "Error" in result.output and not tool.seeds


def test_tables_and_evolution_share_their_advevo_runs(tmp_path):
    def cases(suite):
        flags = ["--graphs=mesh2d-99", "--k=8,16", "--dry-run", f"--results={tmp_path / 'results'}"]
        return set(CliRunner().invoke(main, [suite, *flags]).stdout.splitlines())

    assert (len(cases("tables")), len(cases("evolution")), len(cases("tables") & cases("evolution"))) == (
        3,
        8,
        2,
    )
