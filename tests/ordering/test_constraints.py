import random

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from scipy.sparse.csgraph import maximum_bipartite_matching
from scipy.sparse.linalg import splu

import kahipy
from kahipy._formats.matrices.diagonal import zero_diagonal
from kahipy._ordering.pairing import partners
from tests.oracle import path
from tests.ordering import naive


@pytest.mark.parametrize("seed", range(36))
def test_the_last_nodes_come_last_as_given(seed):
    sample, rng = naive.random_graph(seed, 150), random.Random(seed)
    last = rng.sample(range(sample.n), rng.choice([0, 1, sample.n // 3, sample.n]))
    objective, rules = ("fill", "height", "search_space")[seed % 3], rng.choices(range(6), k=4)
    result = kahipy.node_ordering(sample.graph(), last=last, objective=objective, reduction_order=rules)
    assert result.permutation[sample.n - len(last) :].tolist() == last


def test_the_order_takes_the_last_nodes_into_account():
    assert kahipy.node_ordering(path(200).graph(), last=[0]).fill_edges == 0
    for end in (0, 199):
        assert kahipy.node_ordering(path(200).graph(), last=[end], reduction_order=[]).fill_edges == 0


def test_named_nodes_are_given_by_name():
    assert kahipy.node_ordering(nx.path_graph([2, 0, 1]), last={0}).permutation[-1] == 1
    with pytest.raises(kahipy.ArgumentError, match="'d', which is no node"):
        kahipy.node_ordering(nx.path_graph("abc"), last=["d"])


@pytest.mark.parametrize("seed", range(30))
def test_as_many_zero_rows_as_possible_get_a_partner_with_a_diagonal(seed):
    sample = naive.random_graph(seed, 60)
    zero = np.random.default_rng(seed).random(sample.n) < 0.5
    partner = partners(naive.csr(sample), zero.view(np.uint8), np.zeros(sample.n, np.uint8))
    paired = np.flatnonzero(partner >= 0)
    assert all(partner[partner[v]] == v and partner[v] in sample.neighbours()[v] for v in paired)
    xadj, adjncy = sample.csr()
    matrix = sp.csr_array((np.ones(len(adjncy)), adjncy, xadj), shape=(sample.n, sample.n))
    most = np.count_nonzero(maximum_bipartite_matching(matrix[zero][:, ~zero]) >= 0)
    assert np.count_nonzero(zero[paired] & ~zero[partner[paired]]) == most


def test_superlu_factorises_a_stokes_matrix_without_pivoting():
    matrix = naive.stokes(24)
    p = kahipy.node_ordering(matrix, saddle_point=True).permutation
    ours = splu(matrix[p][:, p], "NATURAL", diag_pivot_thresh=0.001, options={"SymmetricMode": True})
    own = splu(matrix, "COLAMD")
    assert np.array_equal(ours.perm_r, ours.perm_c)
    assert ours.L.nnz + ours.U.nnz < 0.75 * (own.L.nnz + own.U.nnz)


def test_saddle_point_goes_with_last_and_tells_of_rows_without_a_partner():
    star = sp.coo_array(([1.0] * 4, ([0, 0, 0, 0], [0, 1, 2, 3])), shape=(4, 4))
    with pytest.warns(kahipy.KahipyWarning, match="1 found no neighbour"):
        result = kahipy.node_ordering(star, saddle_point=True, last=[1])
    assert result.inverse[1] == 3 and result.inverse[0] < result.inverse[2]


def test_saddle_point_needs_a_matrix():
    with pytest.raises(kahipy.ArgumentError, match="needs a matrix"):
        kahipy.node_ordering(path(3).graph(), saddle_point=True)


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("scale", [1, 1e-5, 1j])
@pytest.mark.parametrize("dense", [False, True])
def test_the_diagonal_of_a_file_with_stored_zeros(dense, scale, symmetry, tmp_path):
    rows, columns = [0, 1, 10, 11, 11, 1], [0, 1, 10, 11, 1, 11]
    matrix = sp.coo_array((scale * np.array([-2, 0, 30, 0, 1, 1]), (rows, columns)))
    scipy.io.mmwrite(tmp_path / "a.mtx", matrix.toarray() if dense else matrix, symmetry=symmetry)
    sp.save_npz(tmp_path / "a.npz", matrix)
    for name in ("a.mtx", "a.npz"):
        assert np.flatnonzero(~zero_diagonal(tmp_path / name, 12)).tolist() == [0, 10]
