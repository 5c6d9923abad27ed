"""Which columns of a table are the ends, in files and in data frames."""

import io
import random
import re
import warnings

import networkx
import pytest

import kahipy
from kahipy._adapters.objects import as_graph
from kahipy._formats.options import ReadOptions
from tests.io.support import EXPORTS, chain, named_edges, read, read_with_warnings, save, weighted
from tests.programs import call

KITE = chain(1, 2, 3, 1) | chain(3, 4)
KITE_FROM_11 = chain(11, 12, 13, 11) | chain(13, 14)


def network(n=60):
    """Sparse like a power grid, so that the ids of the lines overlap those of the nodes."""
    rng = random.Random(n)
    lines = {(rng.randrange(max(v - 5, 1), v), v) for v in range(2, n + 1)}
    lines |= {(v, min(v + rng.randint(2, 9), n)) for v in rng.sample(range(1, n), n // 3)}
    return sorted(lines)


def table(header, row, lines, delimiter=","):
    """In `row`, u and v are the ends, i counts the rows from 1, w is a small integer and x a fraction."""
    rng = random.Random(0)
    rows = [
        row.format(u=u, v=v, i=i, j=i - 1, w=rng.randint(1, 5), z=rng.randint(1, 5), x=rng.random(), y=u / 7)
        for i, (u, v) in enumerate(lines, 1)
    ]
    return "".join(f"{line}\n" for line in [header, *rows] if line).replace(",", delimiter)


def as_numbers(graph):
    return {frozenset(int(re.sub(r"\D", "", str(name))) for name in edge) for edge in named_edges(graph)}


NAMED = [
    ("name,bus0,bus1,x", "{i},{u},{v},{x}"),
    ("name,bus0,bus1", "line{i},bus{u},bus{v}"),
    ("name,type,bus0,bus1,bus2", "L{i},AC,DE{u},DE{v},"),
    (",name,std_type,from_bus,to_bus,length_km", "{j},,NAYY,{u},{v},{x}"),
    (",name,hv_bus,lv_bus,vn_hv_kv,vn_lv_kv", "{j},T{i},{u},{v},110,20"),
    ("fbus,tbus,r,rateA,rateB", "{u},{v},{x},{w},{w}"),
    ("branch,F_BUS,T_BUS,RATE_A,RATE_B", "{i},{u}.0,{v},{w},{w}"),
    ("u,v,key,osmid,from,to", "{u},{v},0,{w},{v},{u}"),
    ("osmid,name,from,to", "{w},street,{u},{v}"),
    ("fid,start_x,start_y,end_x,end_y,start_id,end_id", "{i},{y},{x},{y},{x},{u},{v}"),
    ("trip,start_time,end_time,start_station,end_station", "t{i},2024-01-0{w},2024-01-0{z},s{u},s{v}"),
    ("link_id,From Bus Number,From Bus Name,To Bus Number,To Bus Name", "{i},{u},b{u},{v},b{v}"),
    ("area,zone,fromBus,toBus", "{w},{z},{u},{v}"),
    ("Id,Type,Source,Target,Weight", "{j},Undirected,{u},{v},1.0"),
    ("LINK,ANODE,BNODE", "{i},{u},{v}"),
    ("pipe,us_node,ds_node", "P{i},J{u},J{v}"),
    ("score,protein1,protein2", "{x},P{u},P{v}"),
    ("from_city,to_city", "C{u},C{v}"),
    (",0,1", "{i}0,{u},{v}"),
    ("0,1", "n{u},n{v}"),
    (",Unnamed: 0,a,b", "{j},{i}0,{u},{v}"),
    ("# line,from_bus,to_bus", "{i},{u},{v}"),
    ("", "{u},{v},{w},{i}"),
    ("user,item,rating", "user{u},item{v},{w}"),
    ("who,whom,start,end", "n{u},n{v},2020-01-0{w},2020-01-0{z}"),
]
DOUBTFUL = [
    ("", "{i},{u},{v}", "looks like a counter"),
    ("", "{j},{u},{v},{x}", "looks like a counter"),
    ("link,a,b", "L{i},n{u},n{v}", "'a' and 'b'"),
    ("way,p,q", "90{i},{u},{v}", "'p' and 'q'"),
    ("", "n{u},binds,n{v}", "columns 1 and 3"),
    ("length,here,there", "{x},{u},{v}", "'here' and 'there'"),
    ("mode,p,q", "rail,{u},{v}", "'p' and 'q'"),
    ("from,to", "{i}0,{u},{v}", "columns 2 and 3"),
    ("from_zone,to_zone,from_place,to_place", "{u},{v},{i},{j}", "'from_place' and 'to_place' could be"),
]


@pytest.mark.parametrize(("header", "row"), NAMED)
@pytest.mark.parametrize("delimiter", ",\t")
def test_clear_tables_are_read_in_silence(header, row, delimiter):
    lines = network()
    assert as_numbers(read(table(header, row, lines, delimiter), "g.csv")) == set(map(frozenset, lines))


@pytest.mark.parametrize(("header", "row", "doubt"), DOUBTFUL)
def test_a_choice_by_content_is_voiced(header, row, doubt):
    lines = network()
    graph, said = read_with_warnings(save(table(header, row, lines)))
    assert as_numbers(graph) == set(map(frozenset, lines)) and doubt in said and "--columns=" in said


@pytest.mark.parametrize(("row", "doubtful"), [("{j},{u},{v},{x}", True), ("{u},{v},{w}000,{i}", False)])
@pytest.mark.parametrize("shuffled", [False, True])
def test_a_large_table_is_judged_by_stretches(row, doubtful, shuffled):
    lines = network(2000)
    if shuffled:
        random.Random(0).shuffle(lines)
    graph, said = read_with_warnings(save(table("", row, lines, " ")))
    assert named_edges(graph) == set(map(frozenset, lines)) and bool(said) == doubtful


@pytest.mark.parametrize("heaviest", [3, 30, 1000])
def test_a_tree_keeps_its_unique_first_column(heaviest):
    for seed in range(20):
        rng = random.Random(seed)
        lines = [(v, rng.randrange(1, v)) for v in range(2, 31)]
        text = "".join(f"{v} {parent} {rng.randint(1, heaviest)}\n" for v, parent in lines)
        assert named_edges(read_with_warnings(save(text))[0]) == set(map(frozenset, lines))


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("1 2 5\n1 5 4\n2 3 6\n2 6 5\n", "elements of a mesh"),
        ("0.5,1.5,2.5,3.5\n2.5,3.5,4.5,5.5\n", "fractions"),
        ("1,ann,tea\n2,bob,tea\n3,ann,rum\n4,cy,gin\n", "looks like a counter"),
        ("who,firm,from,to\nann,x,1,4\nbob,x,4,9\ncy,y,1,9\nann,y,4,12\n", "'who' and 'firm' could be"),
        ("0,1\n11,12\n12,13\n", "occur on no other line"),
    ],
)
def test_doubts_without_a_better_choice(content, doubt):
    assert doubt in read_with_warnings(save(content))[1]


@pytest.mark.parametrize(
    ("name", "columns", "expected", "doubt"),
    [
        ("table_id_first.csv", "from_bus,to_bus", KITE, ""),
        ("table_bus0_bus1.csv", (3, 2), chain("north", "mill", "dam", "north") | chain("dam", "port"), ""),
        ("table_gis_links.csv", "fnode_, tnode_", KITE_FROM_11, ""),
        ("table_pandas_filtered.csv", "0,1", KITE_FROM_11, ""),
        ("table_unknown_names.csv", "a,b", KITE, "'a' and 'b'.*'link'.*--columns"),
        ("table_counter_no_header.txt", "2,3", KITE_FROM_11 | chain(14, 15, 13), "counter.*--columns"),
    ],
)
def test_exported_tables(name, columns, expected, doubt):
    graph, said = read_with_warnings(EXPORTS / name)
    assert named_edges(graph) == expected and re.search(doubt, said) and bool(said) == bool(doubt)
    assert named_edges(read((EXPORTS / name).read_bytes(), columns=columns)) == expected


def test_given_columns_beat_the_header():
    text = "Lines\n\nfrom,to,p,q\n7,8,1,2\n8,9,2,3\n"
    for columns in ("p,q", "3,4", ["P", "Q"]):
        assert named_edges(read(text, columns=columns)) == chain(1, 2, 3)
    assert named_edges(read('"p" "q"\n"5" 1 2\n"9" 2 3\n', columns="p,q")) == chain(1, 2, 3)


@pytest.mark.parametrize(
    ("file", "columns", "status", "message"),
    [
        ("table_id_first.csv", "from_bus,to", 1, "'line', 'from_bus', 'to_bus', 'x'"),
        ("table_counter_no_header.txt", "2,4", 1, "from 1 to 3"),
        ("table_id_first.csv", "2,2", 2, "two different columns"),
        ("pajek.net", "1,2", 2, "only to a table"),
    ],
)
def test_columns_that_cannot_be(file, columns, status, message):
    done = call("node_separator", EXPORTS / file, f"--columns={columns}")
    assert done.returncode == status and message in done.stderr


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_frames_follow_the_rules_of_files(library):
    module, lines = pytest.importorskip(library), network()
    for header, row, *doubt in (case for case in NAMED + DOUBTFUL if case[0] not in ("", "from,to")):
        frame = module.read_csv(io.BytesIO(table(header, row, lines).encode()))
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            assert as_numbers(as_graph(frame)) == set(map(frozenset, lines)), header
        assert len(said) == len(doubt), header
    frame = module.DataFrame({"from": [7, 8], "to": [8, 9], "p": ["b", "a"], "q": ["a", "c"]})
    assert kahipy.node_separator(frame).separator == [8]
    assert as_graph(frame, ReadOptions(columns=(3, 4))).names == ("b", "a", "c")
    assert kahipy.node_separator(frame, columns=("p", "q")).separator == ["a"]
    with pytest.raises(kahipy.InputError, match="'q' has no value in 1 row"):
        as_graph(module.DataFrame({"p": [1, 2], "q": [2, None]}))
    with pytest.raises(kahipy.InputError, match="number and as a string"):
        as_graph(module.DataFrame({"p": [1, 2], "q": ["2", "3"]}))


def test_what_only_pandas_has():
    pandas = pytest.importorskip("pandas")
    streets = pandas.DataFrame({"u": [5, 6], "v": [6, 7], "key": 0, "osmid": [1, 2], "lanes": [2, 3]})
    for index in (["u", "v", "key"], "u", "osmid"):
        assert named_edges(as_graph(streets.set_index(index))) == chain(5, 6, 7)
    assert named_edges(
        as_graph(pandas.DataFrame([(9, 1, 2), (8, 2, 3)]), ReadOptions(columns=(1, 2)))
    ) == chain(1, 2, 3)
    with pytest.raises(kahipy.InputError, match="adjacency matrix"):
        as_graph(networkx.to_pandas_adjacency(networkx.path_graph("abc")))


def test_a_series_is_matched_by_its_index():
    series = pytest.importorskip("pandas").Series
    named, plain = networkx.path_graph("abc"), kahipy.Graph.from_edges([(0, 1), (1, 2)])
    for graph, index in ((named, list("cab")), (plain, [2, 0, 1]), (plain, [3, 1, 2])):
        assert weighted(graph, series([3, 1, 2], index)).node_weights.tolist() == [1, 2, 3]
        assert kahipy.node_separator(graph, input_separator=series([1, 0, 2], index)).labels[1] == 2
    assert kahipy.Graph.from_edges([], node_weights=series([7, 5], [1, 0])).node_weights.tolist() == [5, 7]
    for index, message in (("cax", "no weight for node 'b'"), ("caa", "several weights")):
        with pytest.raises(kahipy.InputError, match=message):
            weighted(named, series([3, 1, 2], list(index)))
    with pytest.warns(kahipy.KahipyWarning, match="position decides"):
        assert weighted(named, series([3, 1, 2])).node_weights.tolist() == [3, 1, 2]
