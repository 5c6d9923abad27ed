"""Connected blocks where they are hard: among hubs, and with many protected nodes."""

import networkx
import numpy as np
import pytest

import kahipy
from kahipy import KahipyWarning
from kahipy._core.csr import Csr
from kahipy._core.dtypes import BLOCK
from kahipy._core.random import Random
from kahipy._core.separator import Limits, Separator
from kahipy._core.stop import Stop
from kahipy._core.workspace import Workspace
from kahipy._refinement.regrowing import Regrowing
from tests.oracle import Sample, path

pytestmark = pytest.mark.filterwarnings("ignore::kahipy.KahipyWarning")


def connected(graph, k, **options):
    return kahipy.node_separator(graph, k, connected=True, **{"preconfiguration": "fast"} | options)


def sparse_grid(side, seed):
    """A spanning tree of a grid and a few more of its edges, like a power network."""
    grid, rng = networkx.grid_2d_graph(side, side), np.random.default_rng(seed)
    networkx.set_edge_attributes(grid, {edge: rng.random() for edge in grid.edges}, "weight")
    network = networkx.minimum_spanning_tree(grid)
    network.add_edges_from(edge for edge in grid.edges if rng.random() < 0.2)
    return networkx.convert_node_labels_to_integers(network)


@pytest.mark.parametrize("seed", range(6))
def test_planted_protected_nodes_are_kept(seed):
    network = sparse_grid(30, seed) if seed % 2 else networkx.barabasi_albert_graph(600, 2, seed)
    witness = connected(network, 12, imbalance=0.03, seed=99)
    inside = [node for block in witness.blocks for node in block]
    protected = np.random.default_rng(seed).choice(inside, len(inside) // (3 if seed % 2 else 10), False)
    result = connected(network, 12, imbalance=0.03, protected_nodes=protected.tolist())
    assert not set(protected) & set(result.separator)


@pytest.mark.parametrize("preset", ["fast", "eco"])
def test_a_hub_is_priced_with_its_leaves(preset):
    """Eight hubs with 40 leaves each, and a link node between any two. Only the 28 links need to go."""
    edges = [(hub, 8 + 40 * hub + leaf) for hub in range(8) for leaf in range(40)]
    pairs = [(a, b) for a in range(8) for b in range(a)]
    edges += [(hub, 328 + link) for link, pair in enumerate(pairs) for hub in pair]
    assert connected(Sample(356, edges).graph(), 8, imbalance=0, preconfiguration=preset).weight == 28


def web(seed):
    """Sixteen wheels of 150 to 450 nodes, each tied by two edges to a cubic graph of 300."""
    network, rng = networkx.random_regular_graph(3, 300, seed), np.random.default_rng(seed)
    for door in rng.choice(300, 16, False).tolist():
        wheel = range(len(network), len(network) + int(rng.integers(150, 450)))
        networkx.add_cycle(network, wheel[1:])
        networkx.add_star(network, wheel)
        network.add_edges_from([(door, wheel[0]), ((door + 1) % 300, wheel[1])])
    return network


@pytest.mark.parametrize("seed", range(5))
def test_distant_pieces_of_a_block_are_linked(seed):
    """Losing a wheel, or much of one, costs more than paths through the cubic graph do."""
    assert connected(web(seed), 6, imbalance=0.1).weight < 90


def test_a_component_that_fits_no_block_gets_none():
    pairs = Sample(15, [(v, v + 1) for v in range(1, 15, 2)], [100] + [1] * 14)
    assert connected(pairs.graph(), 2).block_weights.tolist() == [2, 2]


def test_dropped_components_are_announced_before_the_search(monkeypatch):
    monkeypatch.delattr("kahipy._api.separator.solve")
    sample = Sample(23, path(20).edges)
    with pytest.warns(KahipyWarning, match="force 2 nodes"), pytest.raises(NameError):
        connected(sample.graph(), 2)


def test_a_protected_node_may_lose_its_dead_ends():
    """Block 0 must hold the path of 40 nodes, and has no room for the leaf at each."""
    edges = [*path(40).edges, *((v, 40 + v) for v in range(40))]
    result = connected(
        Sample(80, edges).graph(), 2, imbalance=0, protected_nodes=range(0, 40, 2), fixed_nodes={0: 0, 39: 0}
    )
    assert result.labels[:40].tolist() == [0] * 40


@pytest.mark.parametrize("seed", range(3))
def test_a_piece_with_protected_nodes_takes_the_place_of_a_block(seed):
    """Node 14 with five protected children must be a block, though it touches only a hub of another."""
    protected = [7, 16, 21, 25, 26, 28, 29, 31, 36, 47, 48, 49, 50, 61, 68, 72, 73, 78, 81, 82, 88, 89]
    tree = networkx.barabasi_albert_graph(92, 1, 477)
    result = connected(tree, 5, imbalance=0.03, protected_nodes=protected, seed=seed)
    assert not set(protected) & set(result.separator)


def test_a_node_joins_a_block_with_all_the_hubs_that_it_cuts():
    """Node 1 pays for itself in block 0 only if the hubs 2, 3 and 4 follow. Then node 5 alone is cut."""
    edges = [(0, 1), (5, 6), *((v, hub) for v in (1, 5) for hub in (2, 3, 4))]
    edges += [(owner, 7 + leaf) for leaf, owner in enumerate([1] * 9 + [2, 3, 4] * 20 + [6] * 100)]
    limits = Limits(2)
    limits.set_each([165, 165], [0, 0])
    limits.connected = True
    separator = Separator(Csr(*Sample(176, edges).graph()._arrays), limits)
    separator.load(np.array([0, 2] + [1] * 5 + [2] * 9 + [1] * 160, BLOCK))
    regrow = Regrowing(Workspace(176, 2, Random(0), Stop()), heat=0.1)
    regrow.allowance = 100_000
    regrow(separator)
    assert separator.member_array().tolist() == [5]
