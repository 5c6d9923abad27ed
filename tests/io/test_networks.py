"""The formats of network tools, the formats that we only name, and when --repair is advised."""

import sys

import networkx
import pytest

import kahipy
from kahipy._adapters.objects import as_graph
from kahipy._formats import marks
from tests.io.support import EXPORTS, chain, edges, named_edges, read, read_with_warnings, save, weighted

TREES = chain("ash", "birch", "cedar", "ash") | chain("cedar", "elm")
KITE = {(0, 1), (0, 2), (1, 2), (2, 3)}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("konect_bipartite.txt", chain("R1", "L1", "R2", "L2", "R3")),
        ("networkx_tuples.edgelist", chain("(0, 0)", "(0, 1)", "(1, 1)", "(1, 0)", "(0, 0)")),
        ("blocks_of_neighbours.lgl", TREES),
        ("pajek.net", TREES),
    ],
)
def test_exports_with_and_without_their_names(name, expected):
    for target in (name, "nameless"):
        assert named_edges(read((EXPORTS / name).read_bytes(), target)) == expected


@pytest.mark.parametrize("format", ["graphml", "gexf", "gml", "pajek"])
def test_whatever_networkx_writes(format):
    network = networkx.MultiDiGraph([("Süd", "New York"), ("New York", "7"), ("7", "New York")])
    network.add_node("alone")
    getattr(networkx, f"write_{format}")(network, "nameless")
    graph = kahipy.read_graph("nameless")
    assert graph.n == 4 and named_edges(graph) == chain("Süd", "New York", "7")


@pytest.mark.parametrize("format", ["graphml", "gml", "pajek", "lgl", "ncol", None])
def test_whatever_igraph_writes_or_holds(format):
    network = pytest.importorskip("igraph").Graph.TupleList(sorted(map(sorted, TREES)))
    network.vs["id"], network.vs["load"], network.es["weight"] = network.vs["name"], [4, 3, 2, 1], 1.5
    if format is None:
        assert weighted(network, "load").node_weights.tolist() == [4, 3, 2, 1]
    else:
        network.write("nameless", format)
    assert named_edges(as_graph("nameless" if format else network)) == TREES


@pytest.mark.parametrize("delimiter", " ,\t")
@pytest.mark.parametrize("data", [True, False, ["weight"]])
def test_tuples_as_names(delimiter, data):
    network = networkx.cartesian_product(networkx.grid_2d_graph(2, 2), networkx.path_graph("ab"))
    networkx.set_edge_attributes(network, 2, "weight")
    networkx.write_edgelist(network, "g", delimiter=delimiter, data=data)
    assert named_edges(kahipy.read_graph("g")) == {frozenset(map(str, edge)) for edge in network.edges}


@pytest.mark.parametrize(
    "content",
    [
        (EXPORTS / "scotch_source.grf").read_text(),
        "0\n4 8\n1 011\n1 2 9 2 9 3\n1 2 9 1 9 3\n1 3 9 1\n9 2 9 4\n1 1 9 3\n",
        "0\n4 8\n0 100\n7 2 5 9\n5 2 7 9\n9 3 7 5 1\n1 1 9\n",
        "% a comment\n*Network kite\n*Vertices 4\n*Arcslist\n1 2 3\n*Edgeslist\n3 2 4\n",
        '*vertices 4\n*Arcs :1 "x"\n1 2 1\n*Edges\n2 3\n3 1\n3 4\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n',
        "*Vertices 4\n*Matrix\n0 1 1 0\n0 0 0.5 0\n0 0 0 1\n0 0 0 0\n",
        "graph [ directed 1 node [ id 0 ] node [ id 1 ] node [ id 2 ] node [ id 3 ]\n"
        + "".join(f"edge [ source {u} target {v} ]\n" for u, v in [*KITE, (0, 1)])
        + "]\n",
        '<gexf xmlns="http://gexf.net/1.3" version="1.3"><graph defaultedgetype="undirected"><nodes>'
        + "".join(f'<node id="{v}"/>' for v in range(4))
        + "</nodes><edges>"
        + "".join(f'<edge source="{u}" target="{v}" type="directed"/>' for u, v in KITE)
        + "</edges></graph></gexf>",
        "p ocr 2 2 4\n1 2\n1 3\n2 3\n3 4\n",
        "p ocr 2 2 4 3\n1\n3\n2\n4\n1 2\n1 3\n2 3\n3 4\n",
        "# 0\n1\n2\n# 1\n2\n# 2\n3\n",
        "# 0\n0 1\n0 2\n# 1\n1 2\n# 2\n2 3\n",
    ],
)
def test_spellings_of_one_graph(content):
    assert edges(read(content)) == KITE


def test_scotch_weights_and_labels():
    graph = read("0\n2 2\n0 101\n7 30 1 5\n5 40 1 7\n")
    assert (graph.names, graph.node_weights.tolist()) == ((7, 5), [30, 40])


def test_vertices_of_one_label_stay_apart():
    graph, said = read_with_warnings(save('*Vertices 3\n1 "a"\n2 "b"\n3 "a"\n*Edges\n1 2\n2 3\n'))
    assert named_edges(graph) == chain(1, 2, 3) and "share a label" in said


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        ("4 7\n1 2\n1 7 5 6\n5 6 4\n2 3 4\n", "g", "hMETIS"),
        ("5 4\n2 3 4\n3 4\n1 2 4\n1 2\n1 3 4\n", "g", "hMETIS"),
        ("3 4 11\n2 1 2\n5 2 3 4\n1 1 4\n7\n7\n7\n7\n", "g.graph", "hMETIS"),
        ("2 2\n2\n1\n", "g.hgr", "hMETIS"),
        ("5 5\n2 3\n3 4\n4 5\n5 1\n1 2\n", "g.graph", "both|list of edges"),
        ("4\n1 2 5\n1 5 4\n2 3 6\n2 6 5\n", "g", "--format=mesh"),
        ("# networkx\n0 1 2 3\n1 2\n2 3\n3\n", "g", "adjacency list"),
        ("a b c\nb c\nc d\n", "g", "adjacency list"),
        ("New York Los Angeles {}\nLos Angeles San Diego {}\n", "g", "names hold blanks"),
        ("1: 2 3\n2: 1 3\n3: 1 2\n", "g", "adjacency list"),
        ("0 2\n1 {}\n2 {}\n1 1\n2 {}\n2 0\n", "g", "adjacency list"),
        ("1 First\n2 Second\n3 Third\n#\n1 2\n2 3\n", "g", "Trivial Graph Format"),
        ("[1, 2]\n[2, 3]\n", "g", "brackets"),
        ("1 2\n2 3\nedges\n1 3\n", "g", "sections"),
        ("function mpc = case3\nmpc.bus = [\n1 3 0;\n];\n", "g.m", "MATPOWER"),
        ("[TITLE]\nNet 1\n[JUNCTIONS]\n1 2\n", "g.inp", "EPANET"),
        ("NAME lp\nROWS\n N cost\n L r1\n", "g", "MPS"),
        ('// made by hand\ngraph "my net" {\n a -- b\n}\n', "g", "DOT"),
        ("0\n3 4\n0 000\n1 1\n2 0 2\n", "g", "ends after 2 of 3"),
        ("0\n2 2\n0 000\n1 1\n1 2\n", "g", ":5: the neighbour 2"),
        ("*Vertices 2\n*Edges\n1 3\n", "g", ":3: the id '3'"),
        ("<graphml><graph>", "g", "XML is malformed"),
        (
            '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
            '<graph><node id="a"/></graph><graph><node id="b"/></graph></graphml>',
            "g",
            "several graphs",
        ),
    ],
)
@pytest.mark.parametrize("repair", [False, True])
def test_what_no_repair_can_mend_is_named(content, name, message, repair):
    with pytest.raises(kahipy.InputError, match=message) as raised:
        read(content, name, repair=repair)
    assert "--repair" not in str(raised.value)


def test_repair_is_advised_for_optional_weights_but_not_for_names_with_blanks():
    with pytest.raises(kahipy.InputError, match="--repair"):
        read("1 2 0.5\n2 3\n2 4 1\n")
    with pytest.raises(kahipy.InputError, match=r"^(?!.*--repair).*--columns=1,2"):
        read("a b\nb New York\nb c\n")


@pytest.mark.parametrize(("library", "name"), [("h5py", "g.med"), ("netCDF4", "g.exo")])
def test_a_missing_library_is_named(library, name, monkeypatch):
    for module in [library, *(module for module in sys.modules if module.startswith(f"{library}."))]:
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(kahipy.InputError, match=f"pip install {library}"):
        read("\0", name)


@pytest.mark.parametrize("comment", ["** a ", "// a ", "/* a */ ", "; a ", "comment a ", "g a ", "* a "])
def test_many_remarks_do_not_stall_the_marks(comment):
    start = f"{comment}\r\n".encode() * 200
    for table in (marks.NETWORK_MARKS, marks.MESH_MARKS, marks.FOREIGN_MARKS):
        assert marks.marked(start, table) is None and marks.marked(b"name x\n" + start, table) is None


def test_pajek_labels_as_igraph_escapes_them():
    assert read('*Vertices 2\n1 "a&#34;b"\n2 "R&D"\n*Edges\n1 2\n').names == ('a"b', "R&D")
