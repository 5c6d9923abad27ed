"""Matrix Market and .npz files and scipy's objects, against a dense A + A^T."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import kahipy
from kahipy._adapters.objects import as_graph
from tests.io.support import PATH_EDGES, edges, read, read_with_warnings, save

BANNER = "%%MatrixMarket matrix coordinate real general\n"


def random_matrix(symmetry="general", field="real"):
    rng = np.random.default_rng(1)
    matrix = rng.integers(1, 9, (12, 12)) * (rng.random((12, 12)) < 0.15)
    matrix = matrix * {"complex": 1j, "real": 0.5}.get(field, 1)
    lower = np.tril(matrix, -1)
    mirrored = {"symmetric": lower.T, "skew-symmetric": -lower.T, "hermitian": lower.conj().T}
    return matrix if symmetry == "general" else lower + mirrored[symmetry]


def pattern(matrix):
    return set(zip(*np.nonzero(np.triu(abs(matrix) + abs(matrix.T), 1)), strict=True))


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
@pytest.mark.parametrize("field", ["real", "integer", "complex", "pattern"])
def test_every_field_and_symmetry(field, symmetry):
    matrix = random_matrix(symmetry, field)
    for form in [scipy.sparse.coo_array(matrix)] + [matrix] * (field != "pattern"):
        scipy.io.mmwrite("a.mtx", form, field=field, symmetry=symmetry)
        assert edges(kahipy.read_graph("a.mtx")) == pattern(matrix)


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia", "lil", "dok"])
@pytest.mark.parametrize("kind", [scipy.sparse.coo_array, scipy.sparse.coo_matrix])
def test_every_layout(layout, kind):
    matrix = kind(random_matrix()).asformat(layout)
    assert edges(as_graph(matrix)) == pattern(random_matrix())
    assert (matrix.toarray() == random_matrix()).all()
    if layout not in ("lil", "dok"):
        scipy.sparse.save_npz("a.npz", matrix)
        assert edges(kahipy.read_graph("a.npz")) == pattern(random_matrix())


def test_stored_zeros_and_cancelling_entries_are_edges():
    matrix = scipy.sparse.coo_array(([0, 1, -1, 0], ([0, 1, 2, 3], [1, 2, 1, 2])))
    matrix.resize((4, 4))
    assert edges(as_graph(matrix)) == edges(as_graph(matrix.tocsr())) == PATH_EDGES
    blocks = scipy.sparse.bsr_array(random_matrix(), blocksize=(2, 3))
    stored = scipy.sparse.bsr_array(
        (np.ones_like(blocks.data), blocks.indices, blocks.indptr), shape=(12, 12)
    )
    assert edges(as_graph(blocks)) == pattern(stored.toarray())


def test_bad_matrices_in_memory():
    with pytest.raises(kahipy.InputError, match=r"2 x 3.*square"):
        as_graph(scipy.sparse.lil_array((2, 3)))
    matrix = scipy.sparse.csr_array(random_matrix())
    matrix.indices[0] = 12
    with pytest.raises(kahipy.InputError, match="the id 12"):
        as_graph(matrix)


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        ({"a": [1]}, "no sparse matrix"),
        ({"format": "csr", "shape": [2, 2], "indptr": [0, 5, 1], "indices": [1]}, "must not decrease"),
        ({"format": "coo", "shape": [2**31, 2**31], "row": [], "col": []}, "more than the limit"),
        ({"format": "coo", "shape": [2, 2], "row": np.array([None]), "col": [1]}, "cannot read the matrix"),
    ],
)
def test_bad_archives(arrays, message):
    np.savez("a.npz", **arrays)
    with pytest.raises(kahipy.InputError, match=f"a.npz: .*{message}"):
        kahipy.read_graph("a.npz")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (BANNER + "2 3 1\n1 2 1\n", ":2: the matrix is 2 x 3"),
        (BANNER + "2 2\n", ":2: expected 'rows columns entries'"),
        (BANNER + "2 2 1\n1 3 1\n", ":3: the id '3' is not a node"),
        (BANNER + "2 2 1\n0 2 1\n", ":3: the id '0' is not a node"),
        (BANNER + "2 2 1\n1\n", ":3: the line lacks an id"),
        (BANNER + "2 2 1\n1,2,1\n", ":3: expected a node id"),
        (BANNER.replace("real", "octonion") + "1 1 0\n", ":1: the banner"),
        (BANNER.replace("coordinate", "array") + "2 2\n1\n2\n3\n", "needs 4 numbers, but the file has 3"),
    ],
)
def test_faults_without_remedy(content, message):
    with pytest.raises(kahipy.InputError, match=message):
        read(content, "a.mtx", repair=True)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("4 4 9\n1 2 1\n2 3 1\n3 4 1\n", "announces 9 entries, but the file has 3"),
        ("4 4 3\n0 1 1\n1 2 1\n2 3 1\n", "seem to start at 0"),
        ("4 4 3\n1 2 1\n2 3 1\n3 4", ":5: the entry lacks a value"),
    ],
)
def test_repairs(body, message):
    with pytest.raises(kahipy.InputError, match=f"{message}.*--repair"):
        read(BANNER + body)
    assert edges(read_with_warnings(save(BANNER + body), repair=True)[0]) == PATH_EDGES


def test_loose_banners():
    assert edges(read("%MatrixMarket MATRIX Coordinate pattern\n4 4 3\n1 2\n2 3\n3 4\n")) == PATH_EDGES
    assert edges(read("4 4 3\n1 2\n2 3\n3 4\n", "a.mtx")) == PATH_EDGES
