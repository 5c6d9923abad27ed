import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner

from instances.__main__ import main
from instances.generators import FAMILIES, generate
from instances.manifest import FOLDER
from instances.metis_file import from_edges, induced, read_metis, write_metis


def as_networkx(graph):
    result = nx.empty_graph(graph.n)
    result.add_edges_from(zip(graph.tails().tolist(), graph.adjncy.tolist(), strict=True))
    return result


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_is_seeded_and_survives_a_round_trip(family, tmp_path):
    graph = generate(family, 500, seed=1).graph
    write_metis(tmp_path / "g.graph", graph)
    assert 450 <= graph.n <= 550 and 2 * graph.n < graph.m < 6 * graph.n
    assert np.array_equal(read_metis(tmp_path / "g.graph").adjncy, graph.adjncy)
    assert np.array_equal(generate(family, 500, seed=1).graph.adjncy, graph.adjncy)
    assert not np.array_equal(generate(family, 500, seed=2).graph.adjncy, graph.adjncy)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_smallest_size_gives_a_readable_file(family, tmp_path):
    assert CliRunner().invoke(main, [family, "1", str(tmp_path / "g.graph")]).exit_code == 0
    assert read_metis(tmp_path / "g.graph").n >= 1


def test_power_law_graphs_have_hubs():
    degrees = np.diff(generate("powerlaw", 5000).graph.xadj)
    assert degrees.max() > 30 * np.median(degrees)


def test_the_example_is_a_connected_planar_mesh_with_a_point_per_node():
    mesh = as_networkx(read_metis(FOLDER / "mesh.graph"))
    assert nx.is_connected(mesh) and nx.is_planar(mesh)
    assert np.loadtxt(FOLDER / "mesh.xy").shape == (len(mesh), 2)


def test_induced_agrees_with_networkx():
    graph = generate("powerlaw", 200).graph
    kept = np.random.default_rng(0).random(graph.n) < 0.6
    ids = np.flatnonzero(kept).tolist()
    found = nx.relabel_nodes(as_networkx(induced(graph, kept)), dict(enumerate(ids)))
    assert nx.utils.graphs_equal(found, as_networkx(graph).subgraph(ids))


def test_weights_and_isolated_nodes_are_written(tmp_path):
    graph = from_edges(3, np.array([0, 1, 1]), np.array([1, 0, 1]))._replace(weights=np.array([4, 0, 7]))
    write_metis(tmp_path / "g.graph", graph)
    assert (tmp_path / "g.graph").read_text().splitlines() == ["3 1 10", "4 2", "0 1", "7 "]


def test_sizes_and_edge_weights_are_skipped(tmp_path):
    (tmp_path / "g.graph").write_text("% comment\n2 1 111\n9 4 2 8\n9 5 1 8\n")
    assert [array.tolist() for array in read_metis(tmp_path / "g.graph")] == [[0, 1, 2], [1, 0], [4, 5]]


@pytest.mark.parametrize(
    "text", ["", "2 1\n2\n", "2 1\n3\n1\n", "3 1\n2\n3\n\n", "2 1\n1\n2\n", "2 1\nx\n1\n"]
)
def test_a_faulty_file_is_refused(text, tmp_path):
    (tmp_path / "g.graph").write_text(text)
    with pytest.raises(ValueError):
        read_metis(tmp_path / "g.graph")
