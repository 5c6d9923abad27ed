"""Graphs that are unions of cliques: element meshes, and the patterns of A A^T and A^T A."""

import random
from itertools import combinations

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import kahipy
from kahipy._adapters.objects import as_graph
from kahipy._formats.options import ReadOptions
from tests.io.support import EXPORTS, edges, read, read_with_warnings, save
from tests.programs import call

TRIANGLES = [[0, 1, 4], [0, 4, 3], [1, 2, 5], [1, 5, 4]]
POINTS = [[x, y, 0.0] for y in range(2) for x in range(3)]


def cliques(elements):
    return {pair for element in elements for pair in combinations(sorted(set(element)), 2)}


def test_elements_against_sets():
    rng = random.Random(0)
    for _ in range(100):
        elements = [rng.choices(range(12), k=rng.randint(0, 6)) for _ in range(rng.randint(0, 8))]
        assert edges(kahipy.Graph.from_elements(elements, 12)) == cliques(elements)
    graph = kahipy.Graph.from_elements(np.array(TRIANGLES), node_weights=range(7))
    assert (graph.n, edges(graph)) == (7, cliques(TRIANGLES))
    graph.write("g.graph")
    again = kahipy.read_graph("g.graph")
    assert edges(again) == edges(graph) and again.node_weights.tolist() == list(range(7))


@pytest.mark.parametrize("cells", [[1, 2], [[0, -1]], [[0.5, 1]], np.zeros((1, 2, 3)), None, ["ab"]])
def test_faulty_elements(cells):
    with pytest.raises(kahipy.InputError, match="cells"):
        kahipy.Graph.from_elements(cells)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ((EXPORTS / "four_triangles.mesh").read_text(), {}),
        ("% weighted\n4 1\n9 1 2 5\n9 1 5 4\n9 2 3 6\n9 2 6 5\n", {}),
        ("4 1\n1 2 5\n1 5 4\n2 3 6\n2 6 5\n", {}),
        ("4\n0 1 4\n0 4 3\n1 2 5\n1 5 4\n", {"repair": True}),
    ],
)
def test_metis_meshes(content, options):
    graph = read_with_warnings(save(content, "g.mesh"), **options)[0]
    assert (graph.n, graph.m, edges(graph)) == (6, 9, cliques(TRIANGLES))


def test_a_mesh_is_drawn_at_its_points(monkeypatch):
    pytest.importorskip("meshio").write_points_cells("g.vtu", POINTS, [("triangle", TRIANGLES)])
    drawn = []
    monkeypatch.setattr("kahipy._evaluation.picture.draw", lambda *args: drawn.append(args[-1]))
    done = call("separator_evaluator", "g.vtu", save("0\n2\n1\n0\n2\n1\n"), "--k=2", "--plot=g.png")
    assert done.returncode == 0 and (2 * drawn[0]).tolist() == [point[:2] for point in POINTS]


def harwell_boeing(matrix, kind, width, right_hand_sides=False):
    def lines(numbers):
        return ["".join(f"{x + 1:{width}}" for x in numbers[i : i + 7]) for i in range(0, len(numbers), 7)]

    pointers, indices = lines(matrix.indptr), lines(matrix.indices)
    cards = [len(pointers) + len(indices), len(pointers), len(indices), 0, *[1] * right_hand_sides]
    header = [
        "1 title",
        "".join(f"{count:14}" for count in cards),
        f"{kind:14}" + "".join(f"{count:14}" for count in (*matrix.shape, matrix.nnz, 0)),
        f"(7I{width})           (7I{width})",
        *["F             1"] * right_hand_sides,
    ]
    return "\n".join([*header, *pointers, *indices, ""])


def sparse(rows, columns):
    return scipy.sparse.csc_array((np.random.default_rng(0).random((rows, columns)) < 0.15).astype(float))


def pattern_of(matrix):
    return {(int(i), int(j)) for i, j in zip(*matrix.nonzero(), strict=True) if i < j}


@pytest.mark.parametrize("width", [2, 5])  # fields of two digits touch
def test_harwell_boeing(width):
    square = sparse(14, 14)
    whole = square + square.T
    assert edges(read(harwell_boeing(square, "PUA", width, right_hand_sides=True))) == pattern_of(whole)
    triangle = harwell_boeing(scipy.sparse.tril(whole, format="csc"), "psa", width)
    assert edges(read(triangle)) == pattern_of(whole)
    assert edges(read(triangle, pattern="aat")) == pattern_of(whole @ whole)
    elements = sparse(14, 9)
    assert edges(read(harwell_boeing(elements, "PSE", width))) == pattern_of(elements @ elements.T)
    with pytest.raises(kahipy.InputError, match="cut short"):
        read(triangle[:-10])
    scipy.io.hb_write("g.rua", square)
    assert edges(kahipy.read_graph("g.rua")) == pattern_of(whole)


@pytest.mark.parametrize("pattern", ["aat", "ata"])
@pytest.mark.parametrize("shape", [(8, 14), (14, 8), (8, 8)])
def test_patterns_of_products(pattern, shape):
    matrix = sparse(*shape)
    product = matrix @ matrix.T if pattern == "aat" else matrix.T @ matrix
    scipy.io.mmwrite("sparse.mtx", matrix)
    scipy.io.mmwrite("dense.mtx", matrix.toarray())
    scipy.sparse.save_npz("g.npz", matrix)
    files = ["sparse.mtx", "dense.mtx", "g.npz", save(harwell_boeing(matrix, "RRA", 4))]
    layouts = [matrix.asformat(layout) for layout in ("csr", "csc", "coo", "dia", "lil")]
    for source in (*files, *layouts, matrix.tobsr((1, 1))):
        graph = as_graph(source, ReadOptions(pattern=pattern))
        assert (graph.n, edges(graph)) == (product.shape[0], pattern_of(product))
        if shape[0] != shape[1]:
            with pytest.raises(kahipy.InputError, match="--pattern=aat"):
                as_graph(source)


def test_a_pattern_needs_a_matrix():
    with pytest.raises(kahipy.ArgumentError, match="only to a matrix"):
        read("1 2\n", pattern="aat")
    with pytest.raises(kahipy.ArgumentError, match="only to a matrix"):
        kahipy.node_ordering(kahipy.Graph.from_edges([]), pattern="ata")
    with pytest.raises(kahipy.InputError, match=":3: the entry lies outside"):
        read("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n3 1\n", pattern="aat")


def test_dense_lines_are_named_before_they_exhaust_memory(little_memory):
    def with_dense_row(n):
        return scipy.sparse.vstack([scipy.sparse.eye(n), np.ones((1, n))])

    with pytest.warns(kahipy.KahipyWarning, match="row 200 is dense"):
        assert as_graph(with_dense_row(200), ReadOptions(pattern="ata")).m == 200 * 199 // 2
    with pytest.raises(kahipy.InputError, match=r"of memory.*Row 2000 is dense.*--dense_limit=447"):
        as_graph(with_dense_row(2000), ReadOptions(pattern="ata"))
    with pytest.warns(kahipy.KahipyWarning, match="set aside 1 row with over 447 entries as linking: 2000"):
        assert kahipy.node_ordering(with_dense_row(2000), pattern="ata", dense_limit=447).factor_nonzeros == 0
