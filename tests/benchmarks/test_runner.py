"""Resuming and recording, with a stand-in for the tool."""

import lzma
import subprocess
import time

import numpy as np
import pytest

from benchmarks import provenance, results
from benchmarks.tools.base import Tool
from benchmarks.tools.registry import TOOLS

PATH = "5 4\n2\n1 3\n2 4\n3 5\n4\n"


class StandIn:
    """Separates a path of five nodes, except on the seeds for which it has a mishap."""

    def __init__(self):
        self.mishaps, self.version = {}, "1"

    def __call__(self, job):
        answer = self.mishaps.get(job.case.seed, [0, 0, 2, 1, 1])
        return np.array(answer() if callable(answer) else answer)


@pytest.fixture
def tool(monkeypatch):
    stand_in = StandIn()
    for name in ("fast", "metis"):
        monkeypatch.setitem(TOOLS, name, Tool(stand_in, lambda: stand_in.version, "get it"))
    return stand_in


@pytest.fixture
def bench(suite, tool, tmp_path):
    (tmp_path / "path.graph.xz").write_bytes(lzma.compress(PATH.encode()))
    return lambda *flags: suite("run", "quick", "--graphs=path", "--k=2", "--tools=fast", "--jobs=1", *flags)


@pytest.fixture
def recorded(tmp_path):
    return lambda name="r.jsonl": results.load(tmp_path / name)


def test_an_unfinished_suite_resumes(bench, recorded, tmp_path):
    assert "3 runs are left" in bench("--seeds=3", "--minutes=0").output
    assert [bench(f"--seeds={seeds}").exit_code for seeds in (1, 3, 3)] == [0, 0, 0]
    assert [(run.case.seed, run.weight, run.jobs) for run in recorded()] == [(0, 1, 1), (1, 1, 1), (2, 1, 1)]
    assert "| path | fast seed=2 | 2 | 1 |" in (tmp_path / "r.md").read_text()


def test_a_new_commit_is_measured_again_and_the_old_runs_are_kept(bench, recorded, monkeypatch):
    for commit in ("old", "new"):
        monkeypatch.setattr(provenance, "commit", lambda commit=commit: commit)
        assert bench().exit_code == 0
    assert [run.commit for run in recorded()] == ["new"]
    assert [run.commit for run in recorded("r.earlier.jsonl")] == ["old"]


def test_only_failures_are_retried_and_timeouts_with_more_time(bench, tool, recorded, tmp_path):
    tool.mishaps = {0: [0, 0, 1, 1, 1], 1: (tmp_path / "file").read_text}
    assert bench("--tools=metis", "--seeds=2").exit_code == 0
    tool.mishaps = {2: lambda: time.sleep(60)}
    bench("--tools=metis", "--seeds=2")
    for _ in range(2):
        bench("--tools=metis", "--seeds=3", "--timeout=0.1")
    tool.mishaps = {}
    bench("--tools=metis", "--seeds=3")
    assert [run.status for run in recorded()] == ["invalid", "failed", "ok", "timeout", "ok"]
    assert str(tmp_path) not in (tmp_path / "r.jsonl").read_text()


def test_an_invalid_result_of_ours_fails_the_suite(bench, tool, recorded):
    tool.mishaps[0] = [0, 0, 1, 1, 1]
    result = bench("--seeds=2")
    assert result.exit_code == 1 and "edges between blocks: 1" in result.output and len(recorded()) == 2


def test_a_missing_peer_is_skipped_with_its_install_command(bench, tool, recorded):
    tool.version = None
    result = bench("--tools=metis")
    assert result.exit_code == 0 and "get it" in result.output and not recorded()


def test_separators_can_be_kept(bench, tmp_path):
    bench(f"--keep={tmp_path / 'kept'}")
    assert (tmp_path / "kept" / "path,k=2,fast,seed=0").read_text() == "0\n0\n2\n1\n1\n"


def test_a_changed_graph_file_is_parsed_again(bench, recorded, tmp_path):
    bench()
    (tmp_path / "path.graph.xz").write_bytes(lzma.compress(b"2 1\n2\n1\n"))
    bench("--seeds=2")
    assert [run.nodes for run in recorded()] == [5, 2]


@pytest.mark.parametrize(
    "flag",
    ["--graphs=absent", "--graphs=table", "--graphs=bad", "--k=1", "--k=", "--tools=x", "--imbalance=nan"],
)
def test_bad_input_is_a_message(flag, bench, recorded, tmp_path):
    (tmp_path / "uk.graph").write_text("2 1\n2\n1\n")
    (tmp_path / "bad.graph.xz").write_text(PATH)
    result = bench(flag)
    assert isinstance(result.exception, SystemExit) and "Error" in result.output and not recorded()


def test_uncommitted_code_does_not_start_on_the_page(suite, monkeypatch, recorded, tmp_path):
    monkeypatch.setattr(provenance, "commit", lambda: "abc+1234")
    (tmp_path / "uk.graph").write_text(PATH)
    assert "The page names a commit" in suite("page", "--sections=table").output


def test_only_the_measured_code_changes_the_commit(tmp_path):
    def write(name, text, commit=True):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
        identity = ["-c", "user.name=test", "-c", "user.email=test", "-c", "commit.gpgsign=false"]
        for words in [["init"], ["add", "."], [*identity, "commit", "-m", name]] * commit:
            subprocess.run(["git", *words], cwd=tmp_path, check=True, capture_output=True)
        return provenance.commit(tmp_path)

    first = write("kahipy/a.py", "1")
    assert write("docs/page.md", "1") == write("benchmarks/results.jsonl", "1", commit=False) == first
    dirty = [write("kahipy/a.py", text, commit=False) for text in "23"]
    assert len({first, *dirty, write("kahipy/a.py", "4")}) == 4
    assert [provenance.is_committed(each) for each in (first, *dirty)] == [True, False, False]
