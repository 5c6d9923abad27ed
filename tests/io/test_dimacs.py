import pytest

import kahipy
from tests.io.support import PATH_EDGES, edges, read, read_with_warnings, save


@pytest.mark.parametrize(
    ("content", "weights"),
    [
        ("p edge 5 3\ne 1 2\ne 2 3\ne 3 4\n", [1] * 5),
        ("p col 4 3\nn 2 7\nn 4 0\ne 1 2\ne 2 3\ne 3 4\n", [1, 7, 1, 0]),
        ("p max 4 3\nn 1 s\nn 4 t\na 1 2 5\na 2 3 5\na 3 4 5\n", [1] * 4),
        ("p sp 4 4\na 1 2 5\na 2 1 5\na 2 3 5\na 3 4 5\n", [1] * 4),
        ("p ocr 2 2 3\n1 2\n2 3\n3 4\n", [1] * 4),
    ],
)
def test_kinds(content, weights):
    graph = read(content)
    assert (edges(graph), graph.node_weights.tolist()) == (PATH_EDGES, weights)


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("p edge 4 6\ne 1 2\ne 2 3\ne 3 4\n", ":1: the header announces 6 edges"),
        ("p tw 4 4\n1 2\n2 3\n3 3\n3 4\n", ":4: an edge joins a node to itself"),
        ("p tw 4 5\n1 2\n2 3\n2 3\n3 4\n1 2\n", ":4: the edge repeats an earlier one. Ignored 2 duplicate"),
        ("p edge 4 3\nv 1 0.5 0.5\ne 1 2\ne 2 3\ne 3 4\n", ":2: lines that start with 'v'"),
    ],
)
def test_warnings(content, warning):
    graph, said = read_with_warnings(save(content))
    assert edges(graph) == PATH_EDGES and warning in said


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("p tw 4 3\n1 2\n", "cut short.*--repair"),
        ("p tw 2 1\n1 3\n", ":2: the id '3'"),
        ("p tw 2 1\np tw 2 1\n", ":2: expected a node id, not 'p'"),
        ("p cnf 2 1\n1 2 0\n", "not a graph"),
        ("p edge 2 1\nn 1 0.5\ne 1 2\n", ":2: node weights must be whole"),
        ("e 1 2\n", ":1: expected 'p kind nodes edges'"),
    ],
)
def test_faults(content, message):
    with pytest.raises(kahipy.InputError, match=message):
        read(content, format="dimacs")
