"""Files that the releases wrote still open, and today's files have their form."""

import csv
import json

import numpy as np
import pytest

import kahipy
from benchmarks import results
from tests.programs import call
from tests.release.surface import FILES, GRAPH, RELEASES

SECOND = RELEASES["5e812af"]


def rows(path):
    with path.open(newline="") as stream:
        return list(csv.reader(stream))


@pytest.mark.parametrize(
    ("graph", "path", "k", "weight"),
    [
        (GRAPH, FILES / "grid.separator", 4, 13),
        (FILES / "named.csv", FILES / "named.separator", 2, 1),
        (GRAPH, SECOND / "grid.csv", 4, 13),
        (FILES / "named.csv", SECOND / "named.csv", 2, 1),
        (SECOND / "strip.mesh", SECOND / "strip.separator", 2, 2),
    ],
)
def test_a_separator_is_judged_and_resumed(graph, path, k, weight, tmp_path):
    flags = (f"--k={k}", "--imbalance=3", "--json")
    verdict = json.loads(call("separator_evaluator", graph, path, *flags).stdout)
    assert (verdict["valid"], verdict["balanced"], verdict["separator_weight"]) == (True, True, weight)
    flags += (
        f"--input_separator={path}",
        f"--output_filename={tmp_path / 'resumed'}",
        "--preconfiguration=fast",
    )
    for program in ("node_separator", "distributed_separator"):
        assert json.loads(call(program, graph, *flags, "--threads=1").stdout)["separator_weight"] <= weight


@pytest.mark.filterwarnings("ignore::kahipy.KahipyWarning")
def test_a_separator_with_names_keeps_its_form(tmp_path):
    kahipy.node_separator(FILES / "named.csv").write(tmp_path / "new")
    old, new = (
        path.read_text("utf-8").splitlines() for path in (FILES / "named.separator", tmp_path / "new")
    )
    assert [line[:-1] for line in new] == [line[:-1] for line in old]


@pytest.mark.parametrize(("name", "form"), [("grid.ordering", "kahip"), ("grid.iperm", "metis")])
def test_an_ordering_keeps_its_form(name, form, tmp_path):
    def without_positions(path):
        lines = [line.rpartition("\t") for line in path.read_text().splitlines()]
        return [line[0] for line in lines], sorted(line[2] for line in lines)

    result = kahipy.node_ordering(GRAPH, output_filename=tmp_path / name, output_format=form)
    assert without_positions(tmp_path / name) == without_positions(FILES / name)
    positions = np.loadtxt(tmp_path / name, skiprows=int(form == "kahip"), ndmin=2)[:, -1]
    assert np.array_equal(positions - (form == "kahip"), result.inverse)


@pytest.mark.parametrize("name", ["grid.ordering", "grid.iperm"])
def test_an_ordering_has_the_fill_that_the_release_counted(name):
    counts = json.loads(call("node_ordering", GRAPH, f"--evaluate={FILES / name}", "--json").stdout)
    assert counts["factor_nonzeros"] == json.loads((FILES / "surface.json").read_text())["factor_nonzeros"]


def test_a_log_keeps_its_columns(tmp_path):
    result = kahipy.distributed_separator(GRAPH, 4, generations=3, threads=1, log=tmp_path / "log")
    header, *events = rows(tmp_path / "log")
    assert header == rows(FILES / "grid.log.csv")[0]
    typed = [(float(seconds), int(island), int(weight)) for seconds, island, _, weight in events]
    assert min(weight for *_, weight in typed) == result.weight


def test_benchmark_results_load():
    runs = {run.case.tool: run for run in results.load(FILES / "results.jsonl")}
    assert len(runs) == 11
    assert (runs["fast"].weight, runs["ndmetis"].factor_nonzeros, runs["advevo"].trace[-1][1]) == (
        14,
        358,
        13,
    )
    runs = results.load(SECOND / "results.jsonl")
    assert [(run.case.tool, run.weight, run.peak_bytes > 0) for run in runs] == [
        ("fast", 14, True),
        ("eco", 13, True),
    ]


@pytest.mark.parametrize(("graph", "name"), [(GRAPH, "grid.csv"), (FILES / "named.csv", "named.csv")])
def test_a_csv_separator_keeps_its_form(graph, name, tmp_path):
    call("node_separator", graph, "--output_format=csv", f"--output_filename={tmp_path / name}")
    old, new = rows(SECOND / name), rows(tmp_path / name)
    assert (new[0], [node for node, _ in new]) == (old[0], [node for node, _ in old])


def test_an_epart_file_keeps_its_form(tmp_path):
    labels = np.loadtxt(SECOND / "strip.separator", dtype=int)
    fixed = dict(enumerate(labels.tolist()))
    kahipy.node_separator(SECOND / "strip.mesh", fixed_nodes=fixed).write(tmp_path / "new", "epart")
    assert (tmp_path / "new").read_bytes() == (SECOND / "strip.epart").read_bytes()


def test_the_trees_of_an_ordering_keep_their_form(tmp_path):
    flags = (f"--output_filename={tmp_path / 'grid.pace'}", f"--tree_filename={tmp_path / 'grid.tree'}")
    call("node_ordering", GRAPH, f"--evaluate={SECOND / 'grid.ordering'}", "--output_format=pace", *flags)
    for name in ("grid.pace", "grid.tree"):
        assert (tmp_path / name).read_bytes() == (SECOND / name).read_bytes()
