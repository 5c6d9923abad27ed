"""Tables, frames and networks that could pass for another graph, or give values to the wrong nodes."""

import warnings

import numpy as np
import pytest

import kahipy
from kahipy._adapters.objects import as_graph
from kahipy._formats.nodes.labels import read_labels
from kahipy._formats.nodes.node_lists import read_nodes
from kahipy._formats.nodes.node_values import read_amounts, read_fixed_nodes
from tests.io.support import EXPORTS, chain, edges, named_edges, read, read_with_warnings, save

pytestmark = pytest.mark.filterwarnings("error::kahipy.KahipyWarning")
PATH = kahipy.Graph.from_edges([(0, 1), (1, 2)])._numbered_from(1)


def warns(message):
    return pytest.warns(kahipy.KahipyWarning, match=message)


def test_two_columns_that_could_be_the_nodes_are_named():
    with warns("'bus' is taken as the nodes, but 'id' could be too"):
        assert read_fixed_nodes(save("id,bus,block\n1,3,1\n2,1,0\n"), PATH, 2)[0].tolist() == [2, 0]
    with warns("'Node ID' is taken as the nodes, but 'id' could be too"):
        assert read_labels(save("id,Node ID,block\n1,3,1\n2,2,2\n3,1,0\n"), PATH, 2).tolist() == [0, 2, 1]
    with warns("'site' is taken as the nodes, but 'rank' could be too"):
        assert read_amounts(save("site,rank,load\n1,2,7\n2,1,8\n3,3,9\n"), PATH, "weight")[0] == 7
    with warns("'name' is taken as the nodes, but 'bus' could be too"):
        assert read_fixed_nodes(save("bus,name,block\n7,b,1\n"), read("a b\nb c\n", "g"), 2)[0].tolist() == [
            1
        ]
    with pytest.raises(kahipy.InputError, match="no node '9'"):
        read_fixed_nodes(save("id,bus,block\n1,3,1\n2,9,0\n"), PATH, 2)


@pytest.mark.parametrize(
    "content",
    [
        "weight,cost\n7,3\n8,1\n9,2\n",
        "cost,weight\n3,7\n1,8\n2,9\n",
        "weight,site\n9,3\n7,1\n8,2\n",
        "kW,bus\n9,3\n7,1\n8,2\n",
        "name,bus_id,weight\nx,3,9\ny,1,7\nz,2,8\n",
        "id,node,weight\n1,1,7\n2,2,8\n3,3,9\n",
    ],
)
def test_values_find_their_nodes(content):
    assert read_amounts(save(content), PATH, "weight").tolist() == [7, 8, 9]


def test_nodes_alone_are_no_weights():
    with pytest.raises(kahipy.InputError, match="only nodes, and no weights"):
        read_amounts(save("node\n1\n2\n3\n"), PATH, "weight")


def test_comments_in_the_shape_of_rows():
    graph, said = read_with_warnings(EXPORTS / "table_hashtags.csv")
    assert graph.m == 2 and ":2: '#ai,bob' is taken as a comment" in said and "2 in all" in said
    assert read("from to\n# two\n1 2\n#\n2 3\n").m == read("from,to\n# a remark\n1,2\n#from,to\n2,3\n").m == 2
    with warns(":2: '%a,1,0' is taken as a comment"):
        read_fixed_nodes(save("tag,node,block\n%a,1,0\nb,2,1\n"), PATH, 2)


def test_a_row_of_sums_is_named():
    said = read_with_warnings(save("line,from,to\nx,1,2\ny,2,3\nTotal,3,5\n\n"))[1]
    assert ":4: the row 'Total' is taken as an edge" in said


def test_rules_and_third_ends():
    assert named_edges(kahipy.read_graph(EXPORTS / "table_markdown.txt")) == chain(*"abc")
    said = read_with_warnings(EXPORTS / "table_three_ends.csv")[1]
    assert all(word in said for word in ("'hv_bus'", "'mv_bus'", "'lv_bus'", "--columns"))
    assert "'bus2'" in read_with_warnings(save("bus0,bus1,bus2\n1,2,3\n2,3,4\n"))[1]
    assert read("node_a,node_b,node_type\n1,2,x\n2,3,y\n").m == 2


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_frames_get_the_checks_of_files(library):
    frames = pytest.importorskip(library)
    labelled = frames.read_csv(EXPORTS / "adjacency.csv")
    weights = np.array([[0, 2.5, 0], [2.5, 0, 4], [0, 4, 0]])
    plain = [frames.DataFrame(dict(zip("xyz", matrix, strict=True))) for matrix in (weights, weights > 0)]
    for frame in (labelled, labelled[list(labelled.columns[1:])], frames.DataFrame(weights), *plain):
        with pytest.raises(kahipy.InputError, match="adjacency matrix"):
            as_graph(frame)
    assert as_graph(frames.DataFrame({"source": [0, 1, 0], "target": [1, 0, 1], "weight": [0, 1, 1]})).m == 1
    for end, message in (("NA", "missing value"), (" ", "no value")):
        with pytest.raises(kahipy.InputError, match=message):
            as_graph(frames.DataFrame({"source": ["1", "2"], "target": ["2", end]}))
    with warns("other letter case"):
        as_graph(frames.DataFrame({"source": ["Bonn", "Ulm"], "target": ["Ulm", "bonn"]}))


def test_errors_of_polars_become_ours(monkeypatch):
    polars = pytest.importorskip("polars")
    frame = polars.DataFrame({"source": [1, 2], "target": [2, 3]})
    assert as_graph(frame.cast(polars.Int128)).m == 2
    with pytest.raises(kahipy.InputError, match="collect"):
        as_graph(frame.lazy())
    monkeypatch.setattr(polars.Series, "to_numpy", lambda self: polars.Series(["x"]).cast(int))
    with pytest.raises(kahipy.InputError, match="polars cannot"):
        as_graph(frame)


@pytest.mark.parametrize("name", ["graphml_vector_type.graphml", "gml_igraph_inf.gml"])
def test_unused_attributes_stop_nothing(name, monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr(warnings, "catch_warnings")
        assert edges(kahipy.read_graph(EXPORTS / name)) == {(0, 1), (1, 2)}


def test_odd_attributes_and_nested_nodes():
    gexf = (
        '<gexf><graph><attributes class="node"><attribute id="0" type="liststring"/></attributes><nodes>'
        '<node id="a"><attvalues><attvalue for="9" value="x"/></attvalues><nodes><node id="b"/></nodes>'
        '</node></nodes><edges><edge source="a" target="b" weight="heavy"/></edges></graph></gexf>'
    )
    gml = 'graph [ node [ id 1 name "a" x_y [ id 5 ] ] node [ id 2 name "&#98;" ] '
    gml += "edge [ source 1 target 2 w NaN ] ]"
    assert named_edges(read(gexf)) == named_edges(read(gml)) == chain("a", "b")
    with pytest.raises(kahipy.InputError, match="cut short"):
        read(gml[:-1])


def test_an_ordering_treats_formulas_as_a_separator_does():
    graph = kahipy.read_graph(EXPORTS / "names_like_formulas.csv")
    with warns("take the name '=1\\+1' for a formula"):
        kahipy.node_ordering(graph).write("order.csv")
    assert read_nodes(save("'=1+1\n@c\n"), graph).tolist() == [0, 2]
