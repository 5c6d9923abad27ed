import json
import re
import signal
from pathlib import Path

import numpy as np
import pytest

from kahipy._cli.progress import PercentLine
from kahipy._ordering.dissection import Dissection
from tests import oracle
from tests.ordering import naive
from tests.programs import call, run

GRID = oracle.grid(15, 20)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    GRID.write("grid")


def fill_of(positions):
    assert sorted(positions) == list(range(GRID.n))
    return naive.fill_edges(GRID, np.argsort(positions).tolist())


def test_kahips_flags_lines_and_file():
    done = run("node_ordering", "grid", "--preconfig=fastsocial", "--re", "0 4", "--se=3")
    count, *rows = Path("tmpnodeordering").read_text().splitlines()
    nodes, positions = np.array([row.split("\t") for row in rows], int).T
    assert (done.returncode, done.stderr, count, nodes.tolist()) == (0, "", "300", list(range(1, 301)))
    assert re.search(r"^time spent to compute node ordering \d+\.\d+$", done.stdout, re.MULTILINE)
    assert f"\nNumber of fill-edges: {fill_of(positions - 1)}\n" in done.stdout


def test_json_and_the_metis_format():
    done = call("node_ordering", "grid", "--json", "--output=p", "--output_format=metis", "--threads=2")
    record = json.loads(done.stdout)
    assert record["fill_edges"] == fill_of(oracle.read_labels("p"))
    assert record["factor_nonzeros"] == record["fill_edges"] + len(GRID.edges) < record["operations"]


def test_from_standard_input_to_standard_output():
    flags = ["--output_filename=-", "--output_format=metis", "--imbalance=10"]
    done = run("node_ordering", "-", *flags, input=Path("grid").read_text())
    assert fill_of(list(map(int, done.stdout.split()))) < naive.fill_edges(GRID, range(GRID.n)) / 2


def test_an_empty_graph():
    assert call("node_ordering", oracle.Sample(0, []).write("empty"), "--quiet").stdout == ""
    assert Path("tmpnodeordering").read_text() == "0\n"


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["grid", "--reduction_order=0 7"], 2, "at most 5"),
        (["grid", "--preconfiguration=best"], 2, "fast, eco, strong"),
        (["grid", "--output_filename=grid"], 2, "grid"),
        (["grid", "--output_filename=no/folder"], 1, "folder does not exist"),
        (["missing"], 1, "missing"),
    ],
)
def test_errors(arguments, status, message):
    done = call("node_ordering", *arguments)
    assert (done.returncode, done.stdout) == (status, "") and message in done.stderr
    assert [path.name for path in Path().iterdir()] == ["grid"]


def test_a_signal_keeps_the_old_file(monkeypatch):
    dissect = Dissection.run

    def signalled(*arguments):
        signal.raise_signal(signal.SIGTERM)
        return dissect(*arguments)

    monkeypatch.setattr(Dissection, "run", signalled)
    Path("tmpnodeordering").write_text("old")
    done = call("node_ordering", "grid")
    assert (done.returncode, Path("tmpnodeordering").read_text()) == (130, "old")


def test_a_terminal_gets_the_percentage(monkeypatch):
    lines = []
    monkeypatch.setattr("kahipy._cli.node_ordering.on_terminal", lambda: True)
    monkeypatch.setattr("kahipy._cli.progress.PercentLine", lambda: lines.append(PercentLine()) or lines[0])
    call("node_ordering", "grid")
    assert lines[0].text(1) == f"[{'#' * 24}] 1.0 s  100 %"
