import networkx
import pytest
import scipy.sparse

import kahipy
from kahipy._adapters.objects import as_graph
from kahipy._formats.nodes.node_values import read_amounts, read_fixed_nodes, read_node_set
from tests.io.support import PATH_FILES, read, save

pytestmark = pytest.mark.filterwarnings("error")
NAMED = as_graph(networkx.path_graph(["Süd", "Bus 1", "name", "a,b"]))


@pytest.fixture
def metis():
    return read(PATH_FILES["g.graph"], "g.graph")


@pytest.mark.parametrize(
    "content",
    [
        "1.5\n2\n0\n4e1\n",
        'Prices\n\ncost\n"1,5"\n2\n0\n40\n',
        "4 40\n# a remark\n2 2\n1 1,5\n3 0\n",
        "sep=;\nBus;EUR\n4;40\n2;2,0\n1;1,5\n3;0\n;\n".encode("utf-16"),
        ",load,cost,node\n0,7,40,4\n1,7,2,2\n2,7,1.5,1\n3,7,0,3\n",
        "cost,station\n40,4\n2,2\n1.5,1\n0,3\n",
    ],
)
def test_amounts_in_many_shapes(content, metis):
    assert read_amounts(save(content), metis, "cost").tolist() == [1.5, 2, 0, 40]


def test_whole_amounts_stay_exact(metis):
    amounts = read_amounts(save(f"1 {2**55 + 1}\n2 1\n3 1\n4 1\n"), metis, "weight")
    assert amounts.tolist() == [2**55 + 1, 1, 1, 1]


def test_names():
    costs = save('name,cost\n"a,b",4\nname,3\nBus 1,2\nSüd,1\n'.encode("cp1252"))
    assert read_amounts(costs, NAMED, "cost").tolist() == [1, 2, 3, 4]
    assert read_node_set(save("node\nBus 1\na,b\n"), NAMED).tolist() == [1, 3]
    assert read_node_set(save("name\nBus 1\n"), NAMED).tolist() == [2, 1]
    assert [part.tolist() for part in read_fixed_nodes(save("Bus 1 2\nSüd 0\n"), NAMED, 2)] == [
        [1, 0],
        [2, 0],
    ]
    with pytest.raises(kahipy.InputError, match="input:1: the graph has no node 'Sud'"):
        read_node_set(save("Sud\nBus 1\n"), NAMED)


@pytest.mark.parametrize("content", ["", "# none\n", "node,label\n"])
def test_no_node_need_be_fixed(content, metis):
    with pytest.warns(kahipy.KahipyWarning, match="lists no node"):
        assert read_fixed_nodes(save(content), metis, 2)[0].size == 0


def test_ids_count_as_in_the_graphs_file(metis):
    scipy.sparse.save_npz("g.npz", scipy.sparse.eye(4, k=1, format="csr"))
    scotch = read("0\n4 6\n0 000\n1 1\n2 0 2\n2 1 3\n1 2\n", "g.grf")
    nodes = save("generators\n1\n3\n")
    assert read_node_set(nodes, metis).tolist() == [0, 2]
    for graph in (scotch, kahipy.read_graph("g.npz"), kahipy.Graph.from_edges([], 4)):
        assert read_node_set(nodes, graph).tolist() == [1, 3]


def test_the_points_of_a_mesh_count_as_in_its_format():
    mesh = pytest.importorskip("meshio").Mesh(
        [[0, 0, 0], [1, 0, 0], [0, 1.0, 0]], [("triangle", [[0, 1, 2]])]
    )
    mesh.write("m.vtu")
    mesh.write("m.inp")
    assert read_node_set(save("1\n"), kahipy.read_graph("m.vtu")).tolist() == [1]
    assert read_node_set(save("1\n"), kahipy.read_graph("m.inp")).tolist() == [0]
    save("*Node\n7, 0.\n1, 1.\n*Element, type=T2D2\n1, 1, 7\n", "m.inp")
    with pytest.warns(kahipy.KahipyWarning, match="whatever its tag"):
        assert read_node_set(save("1\n"), kahipy.read_graph("m.inp")).tolist() == [0]


def test_a_guess_is_never_silent(metis):
    with pytest.warns(kahipy.KahipyWarning, match="count from 0, not from 1"):
        assert read_amounts(save(",0\n0,5\n1,6\n3,8\n2,7\n"), metis, "cost").tolist() == [5, 6, 7, 8]
    with pytest.warns(kahipy.KahipyWarning, match="decimals, not thousands"):
        assert read_amounts(save("1;1.250\n2;1\n3;1\n4;1\n"), metis, "cost")[0] == 1.25
    with pytest.warns(kahipy.KahipyWarning, match="other columns are ignored"):
        assert read_node_set(save("protected,node\n1,2\n0,3\n"), metis).tolist() == [1, 2]
    with pytest.warns(kahipy.KahipyWarning, match="csv counts from 1"):
        read_fixed_nodes(save("node,label\n1,0\n"), kahipy.Graph.from_edges([], 4), 2)


@pytest.mark.parametrize(
    ("kind", "content", "message"),
    [
        ("fixed", "0 1\n2 0\n", ":1: the graph has no node '0'. Its ids run from 1 to 4"),
        ("fixed", "x 1\n2 0\n", ":1: the graph has no node 'x'"),
        ("fixed", "1 1\n\n1 1\n", ":3: node '1' is already on line 1"),
        ("fixed", "1 1\n2 3\n", ":2: the label 3 is not in the range from 0 to 2"),
        ("fixed", "1 left\n2 0\n", ":1: the label 'left'"),
        ("fixed", "1\n2\n", ":1: the line has 1 field"),
        ("fixed", "some words\n", ":1: the line has 1 field"),
        ("set", "1\n5\n", ":2: the graph has no node '5'"),
        ("set", "l2\n3\n", ":1: the graph has no node 'l2'"),
        ("set", "1 0\n3 1\n", ":1: the line has 2 fields"),
        ("cost", "1\n2\n3\n", "has 3 costs, but the graph has 4 nodes"),
        ("cost", "1,\n2,\n4,\n3,\n", "an empty column for the cost"),
        ("cost", "cost\nn/a\n2\n3\n4\n", ":2: the cost 'n/a'"),
        ("cost", "1\n-2\n3\n4\n", ":2: the cost '-2'"),
        ("cost", "1 1\n2 nan\n3 1\n4 1\n", ":2: the cost 'nan'"),
        ("cost", "1 1\n2 1\n4 1\n", "node '3' is missing"),
        ("cost", "1;1,250\n2;1\n3;1\n4;1\n", ":1: the comma in '1,250' may mark decimals or thousands"),
        ("cost", "1;1,5\n2;1.000\n3;1\n4;1\n", ":1: '1,5' has a comma, but line 2 has a point"),
        ("cost", "node,cost\n1,1,5\n2,1\n3,1\n4,1\n", ":2: the line has 3 fields, but the header has 2"),
    ],
)
def test_a_fault_names_its_line(kind, content, message, metis):
    reader, *more = {"fixed": (read_fixed_nodes, 2), "set": (read_node_set,), "cost": (read_amounts, "cost")}[
        kind
    ]
    with pytest.raises(kahipy.InputError, match=message):
        reader(save(content), metis, *more)
