import json
import re
import signal
from pathlib import Path

import numpy as np
import pytest
import scipy.io

from kahipy._cli.progress import PercentLine
from kahipy._ordering.dissection import Dissection
from kahipy._ordering.polishing import Polishing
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
    assert "\nimbalance is set to 70%\ngraph has 300 nodes" in done.stdout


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
        (["grid", "--evaluate=order", "--objective=height"], 2, "does not go with --objective"),
        (["grid", "--tree_filename=./tmpnodeordering"], 2, "the same file"),
        (["grid", "--last=tmpnodeordering"], 2, "would be lost"),
        (["grid", "--saddle_point"], 2, "needs a matrix"),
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


def test_a_treedepth_decomposition_and_the_tree_of_separators():
    flags = ["--objective=height", "--output_format=pace", "--tree_filename=tree"]
    done = call("node_ordering", "grid", *flags)
    height, *parents = oracle.read_labels("tmpnodeordering")
    paths = naive.root_paths([parent - 1 for parent in parents])
    assert all(u in paths[v] or v in paths[u] for u, v in GRID.edges)
    assert height == max(map(len, paths)) and f"\nheight {height}\nsearch space " in done.stdout
    assert np.loadtxt("tree", int)[-1, 1:].tolist() == [GRID.n, 0]


@pytest.mark.parametrize("output_format", ["kahip", "metis"])
@pytest.mark.parametrize("graph", ["grid", "named.csv"])
def test_a_written_ordering_is_evaluated_to_the_same_figures(graph, output_format):
    Path("named.csv").write_text("source,target\n" + "".join(f"n {u},n {v}\n" for u, v in GRID.edges))
    flags = [f"--output_format={output_format}", "--output_filename=order", "--json"]
    computed = json.loads(call("node_ordering", graph, *flags).stdout)
    evaluated = json.loads(call("node_ordering", graph, "--evaluate=order", "--json").stdout)
    assert evaluated == computed | {"seconds": 0, "output_filename": None}
    assert not Path("tmpnodeordering").exists()


@pytest.mark.parametrize(
    ("flag", "text", "message"),
    [
        ("evaluate", "1\n2\n3\n", "list:3: the position '3' is not a whole number from 0 to 2"),
        ("evaluate", "0\n1\n1\n", "list:3: the position '1' is already on line 2"),
        ("evaluate", "4\n1 1\n2 2\n3 3\n", "announces '4' nodes"),
        ("evaluate", "3\n1 1\n2\n3 3\n", "list:3: the line has 1 field"),
        ("evaluate", "", "0 positions"),
        ("last", "2\n0\n", "list:2: the node '0' is not a whole number from 1 to 3"),
        ("last", "2 2\n", "already on line 1"),
    ],
)
def test_a_faulty_list_is_explained(flag, text, message):
    Path("list").write_text(text)
    done = call("node_ordering", oracle.path(3).write("path"), f"--{flag}=list")
    assert done.returncode == 1 and message in done.stderr


def test_last_nodes_from_a_file():
    Path("list").write_text("% the interface\n7, 300\n1\n")
    call("node_ordering", "grid", "--last=list", "--output_format=metis")
    assert np.argsort(oracle.read_labels("tmpnodeordering"))[-3:].tolist() == [6, 299, 0]


def test_zero_diagonals_are_mentioned_and_then_follow_a_neighbour():
    matrix = naive.stokes(6)
    scipy.io.mmwrite("stokes.mtx", matrix)
    assert "35 of 95 diagonal entries are zero" in call("node_ordering", "stokes.mtx").stderr
    assert call("node_ordering", "stokes.mtx", "--saddle_point", "--output_format=metis").stderr == ""
    positions = np.array(oracle.read_labels("tmpnodeordering"))
    assert all(positions[matrix[:, row].indices].min() < positions[row] for row in range(60, 95))


def test_a_signal_within_a_time_limit_writes_the_best_so_far(monkeypatch):
    monkeypatch.setattr(Polishing, "round", lambda *_: signal.raise_signal(signal.SIGINT) or True)
    done = call("node_ordering", "grid", "--time_limit=1000", "--output_format=metis", "--json")
    assert done.returncode == 0 and "best ordering so far" in done.stderr
    assert json.loads(done.stdout)["fill_edges"] == fill_of(oracle.read_labels("tmpnodeordering"))
