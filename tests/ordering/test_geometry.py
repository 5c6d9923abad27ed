"""The greedy order of the whole graph may be left out only where it would lose."""

import numpy as np
import pytest
import scipy.sparse as sp

import kahipy
from kahipy._adapters.objects import as_graph
from kahipy._core.csr import Csr
from kahipy._core.random import Random
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._ordering.dissection import Dissection
from kahipy._ordering.geometry import is_spatial


def band(nodes, width=1):
    return sp.diags([1.0] * (2 * width + 1), range(-width, width + 1), shape=(nodes, nodes))


def lattice(side, *others):
    return sp.kronsum(band(side), lattice(*others)) if others else band(side)


def with_shortcuts(matrix, count):
    ends = np.random.default_rng(0).integers(matrix.shape[0], size=(2, count))
    return matrix + sp.coo_matrix((np.ones(count), tuple(ends)), shape=matrix.shape)


def joined(first, second, bridges=1):
    matrix = sp.block_diag([first, second], format="lil")
    matrix[first.shape[0] - 1, first.shape[0]] = bridges
    return matrix


SPATIAL = {"surface": lambda: lattice(105, 105), "solid": lambda: lattice(23, 23, 23)}
OTHERS = {
    "band": lambda: band(11_000, 30),
    "small world": lambda: with_shortcuts(lattice(4, 3000), 300),
    "random": lambda: with_shortcuts(band(11_000), 20_000),
    "solid with a tail": lambda: joined(lattice(23, 23, 23), band(4000, 10)),
    "solid with a random part": lambda: joined(lattice(23, 23, 23), with_shortcuts(band(4000), 40_000)),
    "solid beside a band": lambda: joined(lattice(23, 23, 23), band(4000, 10), bridges=0),
}


@pytest.mark.parametrize("name", SPATIAL | OTHERS)
def test_only_surfaces_and_solids_are_spatial(name):
    graph = Csr(*as_graph((SPATIAL | OTHERS)[name]().tocsr())._arrays)
    assert is_spatial(graph, graph.n, Workspace(graph.n + 1, 2, Random(0), Stop())) == (name in SPATIAL)


@pytest.mark.parametrize("name", [*SPATIAL, "band", "small world"])
def test_the_race_is_left_out_where_it_changes_nothing(name, monkeypatch):
    matrix, races, race = (SPATIAL | OTHERS)[name]().tocsr(), [], Dissection._eliminate_greedily
    monkeypatch.setattr(Dissection, "_eliminate_greedily", lambda *given: races.append(race(*given)))
    usual = kahipy.node_ordering(matrix, preconfiguration="fast", reduction_order=[])
    assert bool(races) == (name in OTHERS)
    monkeypatch.setattr("kahipy._ordering.dissection.ALWAYS_RACED", matrix.shape[0])
    raced = kahipy.node_ordering(matrix, preconfiguration="fast", reduction_order=[])
    assert np.array_equal(usual.permutation, raced.permutation)
