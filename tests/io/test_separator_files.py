"""The output formats of a separator."""

import csv
import warnings
from pathlib import Path

import networkx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kahipy
from kahipy._adapters.objects import as_graph
from kahipy._formats.nodes.labels import read_labels, write_labels
from tests.io.support import EXPORTS, save
from tests.programs import call

FORMULAS = str(EXPORTS / "names_like_formulas.csv")


def cells(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.reader(file))


@pytest.mark.parametrize(
    "program",
    [
        ["node_separator"],
        ["distributed_separator", "--threads=1"],
        ["partition_to_vertex_separator", "--input_partition=halves"],
    ],
)
def test_no_cell_of_a_csv_file_is_a_formula_and_it_reads_back(program):
    save("0\n0\n1\n1\n", "halves")
    done = call(*program, FORMULAS, "--k=2", "--output=out.csv", "--output_format=csv")
    assert done.returncode == 0 and "formula" not in done.stderr
    assert [name for name, _ in cells("out.csv")] == ["node", "'=1+1", "b", "'@c", "'-2"]
    assert call("separator_evaluator", FORMULAS, "out.csv", "--k=2").returncode == 0


@pytest.mark.parametrize(("name", "warnings_given"), [("out.CSV", 1), ("out.tsv", 0)])
def test_the_default_file_keeps_formulas_and_warns_if_a_spreadsheet_would_open_it(name, warnings_given):
    done = call("distributed_separator", FORMULAS, "--k=2", "--threads=1", f"--output={name}")
    assert Path(name).read_text().startswith("=1+1\t")
    assert done.stderr.count("--output_format=csv") == warnings_given


def test_nodes_without_names_count_from_1():
    path = kahipy.Graph.from_edges([(0, 1), (1, 2)])
    result = kahipy.node_separator(path, output_filename="out", output_format="csv")
    assert cells("out")[::2] == [["node", "label"], ["2", "2"]]
    assert read_labels("out", path, 2).tolist() == result.labels.tolist()


@settings(max_examples=150, derandomize=True, database=None, deadline=None)
@given(
    st.lists(st.text("='-@a1#\",;\t\n é", max_size=3) | st.just("node"), min_size=1, max_size=5, unique=True)
)
def test_any_names_survive_csv(names):
    graph, labels = as_graph(networkx.path_graph(names)), np.arange(len(names), dtype=np.int32)
    write_labels("out", graph, labels, len(names), "csv")
    assert not any(name.lstrip().startswith(("=", "-", "@")) for name, _ in cells("out"))
    assert read_labels("out", graph, len(names)).tolist() == labels.tolist()


@pytest.mark.parametrize("k", [2, 5, 30])
def test_each_element_gets_the_block_of_its_nodes(k):
    corners = [7 * row + column for row in range(6) for column in range(6)]
    elements = [(v, v + 1, v + 7, v + 8) for v in corners]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # 30 blocks cannot all have a node
        result = kahipy.node_separator(kahipy.Graph.from_elements(elements), k, preconfiguration="fast")
    result.write("out", "epart")
    for element, block in zip(elements, np.loadtxt("out", dtype=int).tolist(), strict=True):
        assert 0 <= block < k and set(result.labels[list(element)].tolist()) <= {block, k}


def test_epart_needs_a_mesh():
    done = call("node_separator", FORMULAS, "--output_format=epart")
    assert done.returncode == 2 and "elements" in done.stderr and not done.stdout


def test_elements_within_the_separator_even_out_and_take_their_faces():
    strip = [(v, v + 1, v + 2) for v in range(8)]
    graph = kahipy.Graph.from_elements([*strip, (5, 7), (4, 5)])
    write_labels("out", graph, np.array([0, 0, 0, 0, 0, 2, 2, 2, 1, 1], np.int32), 2, "epart")
    assert np.loadtxt("out", dtype=int).tolist() == [0, 0, 0, 0, 0, 1, 1, 1, 1, 0]
