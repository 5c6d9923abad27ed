from pathlib import Path

import networkx
import numpy as np
import pytest

import kahipy
from kahipy._adapters.objects import as_graph
from kahipy._formats.nodes.coordinates import read_coordinates
from kahipy._formats.nodes.labels import read_labels, write_labels
from tests.io.support import save

PLAIN = kahipy.Graph.from_edges([(0, 1), (1, 2)])
NAMED = as_graph(networkx.path_graph(["Süd", "New York", "#7"]))
LABELS = [0, 2, 1]


def test_the_written_files():
    write_labels("plain", PLAIN, np.array([0, 1000, 19], dtype=np.int32), 1000)
    write_labels("named", NAMED, np.array(LABELS, dtype=np.int32), 2)
    assert Path("plain").read_bytes() == b"0\n1000\n19\n"
    assert Path("named").read_bytes() == "Süd\t0\nNew York\t2\n#7\t1\n".encode()


@pytest.mark.parametrize(
    "names",
    [
        [],
        ["only"],
        ["a\tb", "two\nlines", '"quoted"', " padded ", "padded", "a,b;c", "%", "1.0", 1],
        ["", "name", "label"],
        [(0, 0), (0, 1), frozenset()],
        [2, 1, 0],
    ],
)
def test_any_name_comes_back(names):
    graph, labels = as_graph(networkx.path_graph(names)), np.arange(len(names), dtype=np.int32)
    write_labels("labels", graph, labels, len(names))
    assert read_labels("labels", graph, 9).tolist() == labels.tolist()


@pytest.mark.parametrize(
    ("graph", "content"),
    [
        (PLAIN, "0\r\n2\r\n1\r\n\r\n".encode("utf-16")),
        (PLAIN, "\ufeff 0\t\r2\r1"),
        (PLAIN, "% from a script\n0.0\n2.000000000000000000e+00\n1 # last\n"),
        (PLAIN, 'Run 7\nlabel\n"0"\n"2"\n"1"\n'),
        (PLAIN, "0;;\n2;;\n1;;\n"),
        (PLAIN, "0 2 1\n"),
        (PLAIN, ",0\n0,0\n1,2\n2,1\n"),
        (PLAIN, "3\n3\t1\n1\t0\n2\t2\n"),
        (NAMED, "0\n2\n1\n"),
        (NAMED, "#7\t1\nSüd\t0\nNew York\t2\n".encode("cp1252")),
        (NAMED, "Knoten;Teil\nSu\u0308d;0\nNew\u00a0York;2\n#7;1\n"),
        (NAMED, "Süd 0\nNew York 2\n#7 1\n"),
        (NAMED, "block,checked,name\n0,yes,Süd\n2,no,New York\n1,no,#7\n"),
    ],
)
def test_ways_of_saving(graph, content):
    assert read_labels(save(content), graph, 2).tolist() == LABELS


@pytest.mark.parametrize(
    ("graph", "content", "message"),
    [
        (PLAIN, "", "0 labels, but the graph has 3 nodes"),
        (PLAIN, "0\n1\n", ":2: the file has 2 labels"),
        (PLAIN, "0\n1\n1\n1\n", ":4: the file has 4 labels"),
        (PLAIN, "0\n3\n1\n", ":2: the label 3 is not in the range from 0 to 2"),
        (PLAIN, "0\n-1\n1\n", ":2: the label -1"),
        (PLAIN, "0\n4294967296\n1\n", ":2: the label 4294967296"),
        (PLAIN, "O\n1\n1\n", ":1: the label 'O' is not a whole number"),
        (PLAIN, "0\n0.5\n1\n", ":2: the label '0.5'"),
        (PLAIN, "0\n1 1\n1\n", ":2: the line has 2 fields"),
        (NAMED, "Süd\t0\nNord\t1\n#7\t1\n", ":2: the graph has no node 'Nord'"),
        (NAMED, "Süd\t0\nSüd\t1\n#7\t1\n", ":2: node 'Süd' is already on line 1"),
        (NAMED, "Süd\t0\n#7\t1\n", "node 'New York' is missing"),
    ],
)
def test_faults(graph, content, message):
    with pytest.raises(kahipy.InputError, match=f"^input.*{message}"):
        read_labels(save(content), graph, 2)


@pytest.mark.parametrize(
    ("graph", "content"),
    [
        (PLAIN, "0 1\n2 4\n-1 3\n"),
        (PLAIN, "0 1 0\n2 4 0\n-1 3 0\n"),
        (PLAIN, "Points\nlat;lon\n0,25;0\n1,0;0,5\n0,75;-0,25\n"),
        (PLAIN, "3 -1 3\n1 0 1\n2 2 4\n"),
        (PLAIN, "c roads\np aux sp co 3\nv 1 0 1\nv 2 2 4\nv 3 -1 3\n"),
        (PLAIN, "%%MatrixMarket matrix array real general\n3 2\n0\n2\n-1\n1\n4\n3\n"),
        (NAMED, "#7,-1,3\nSüd,0,1\nNew York,2,4\n"),
    ],
)
def test_coordinates(graph, content):
    assert (4 * read_coordinates(save(content), graph)).tolist() == [[0, 1], [2, 4], [-1, 3]]


@pytest.mark.parametrize(
    ("content", "message"), [("0 1\n2 4\n", "2 points"), ("0 nan\n2 4\n1 1\n", ":1: expected a point")]
)
def test_bad_coordinates(content, message):
    with pytest.raises(kahipy.InputError, match=message):
        read_coordinates(save(content), PLAIN)


@pytest.mark.parametrize(
    "content",
    [
        "11 0.5 1\n12 1.5 2\n13 2.5 0\n",
        "1 0.5 1\n2 1.5 2\n2 2.5 0\n",
        "1 5 1\n2 6 2\n4 7 0\n",
        "id,x,y\n5,0,1\n5,1,2\n5,2,0\n",
        "id,east,north\n5,0,1\n5,1,2\n5,2,0\n",
        "id,y\n1,0.5\n2,1.5\n3,2.5\n",
    ],
)
def test_ids_that_do_not_match_are_no_coordinates(content):
    with pytest.raises(kahipy.InputError):
        read_coordinates(save(content), PLAIN)
